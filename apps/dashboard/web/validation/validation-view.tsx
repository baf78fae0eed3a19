import type { ExperimentSummary, ValidationReport } from '@ektlab/workspace';
import { sort } from 'd3-array';
import type { ReactNode } from 'react';
import { Badge } from '../design/badge.js';
import { Readings } from '../design/layout.js';
import { ChecksPanel } from './checks-panel.js';
import { ReportDetails } from './report-details.js';
import { ReportLoader } from './report-loader.js';

function readingsOf({
  outcome,
  checks,
  members,
  cases,
  nf,
  events = [],
}: ValidationReport): Record<string, ReactNode> {
  const judged = checks.filter(({ passed }) => passed !== null);
  const met = `${judged.filter(({ passed }) => passed).length} of ${judged.length}`;
  const couplings = sort(new Set([...cases, ...events].flatMap(({ lambda }) => lambda ?? [])));
  return {
    Verdict: <Badge state={outcome} />,
    'Thresholds met': outcome === 'outdated' ? '–' : met,
    ...(nf && { 'Flavours of quarks': nf }),
    Members: members,
    'Held-out states': cases.length,
    'Of unseen form': cases.filter(({ unseenForm }) => unseenForm).length,
    ...(events.length > 0 && { 'Held-out events': events.length }),
    ...(couplings.length > 1 && { Couplings: `λ = ${couplings.join(', ')}` }),
  };
}

export function ValidationView({ experiment }: { experiment: ExperimentSummary }): ReactNode {
  return (
    <ReportLoader experiment={experiment}>
      {(report) => (
        <>
          <div className="section">
            <Readings values={readingsOf(report)} />
            <ChecksPanel verdict={report} hasQuarks={Boolean(report.nf)} />
          </div>
          {report.cases.length > 0 && <ReportDetails report={report} />}
        </>
      )}
    </ReportLoader>
  );
}
