import type { ExperimentSummary, ValidationReport } from '@ektlab/workspace';
import type { ReactNode } from 'react';
import { Badge } from '../design/badge.js';
import { Readings } from '../design/layout.js';
import { ChecksPanel } from './checks-panel.js';
import { ReportDetails } from './report-details.js';
import { ReportLoader } from './report-loader.js';

function Headline({
  report: { outcome, checks, members, cases },
}: {
  report: ValidationReport;
}): ReactNode {
  const judged = checks.filter((check) => check.passed !== null);
  return (
    <Readings
      values={[
        ['Verdict', <Badge state={outcome} />],
        [
          'Thresholds met',
          outcome === 'outdated'
            ? '–'
            : `${judged.filter((check) => check.passed).length} of ${judged.length}`,
        ],
        ['Members', members],
        ['Held-out states', cases.length],
        ['Of unseen form', cases.filter(({ unseenForm }) => unseenForm).length],
      ]}
    />
  );
}

export function ValidationView({ experiment }: { experiment: ExperimentSummary }): ReactNode {
  return (
    <ReportLoader experiment={experiment}>
      {(report) => (
        <>
          <div className="section">
            <Headline report={report} />
            <ChecksPanel verdict={report} />
          </div>
          {report.cases.length > 0 && <ReportDetails report={report} />}
        </>
      )}
    </ReportLoader>
  );
}
