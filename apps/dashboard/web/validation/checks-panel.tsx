import type { Check, Verdict } from '@ektlab/workspace';
import type { ReactNode } from 'react';
import { Badge } from '../design/badge.js';
import { formatFigure, formatNumber } from '../design/format.js';
import { Notice, Panel } from '../design/layout.js';
import { MathText } from '../design/math-text.js';
import { Table, type Column } from '../table/table.js';
import { useViewLink } from '../url-state/url-state.js';
import { byUrgency, describeWorst, isPlaced } from './worst.js';

function thresholdOf({ atMost, atLeast }: Check): string {
  const bounds = [
    atLeast === undefined ? '' : `≥ ${formatNumber(atLeast)}`,
    atMost === undefined ? '' : `≤ ${formatNumber(atMost)}`,
  ];
  return bounds.filter(Boolean).join(', ') || '–';
}

function resultOf({ passed, note }: Check): ReactNode {
  if (passed !== null) return <Badge state={passed ? 'passed' : 'failed'} />;
  return note ? <span className="muted">not judged: {note}</span> : '–';
}

const CAVEATS: Partial<Record<Verdict['outcome'], string>> = {
  unjudged: 'No check failed, but the checks do not show that the ensemble is accurate.',
  outdated:
    'An earlier ektlab made this verdict and its bands, in a way that has been corrected since. ' +
    'Run the experiment again to have them made anew. No network is trained again.',
};

function WorstLink({ check, hasQuarks }: { check: Check; hasQuarks: boolean }): ReactNode {
  const { name, worst, event = 'an event' } = check;
  const linkTo = useViewLink();
  if (!isPlaced(check)) return '–';
  return (
    <a href={linkTo({ view: 'validation', check: name })}>
      <MathText text={worst ? describeWorst(worst, hasQuarks) : event} />
    </a>
  );
}

const COLUMNS: Column<Check>[] = [
  {
    label: 'Check',
    cell: ({ label, name }) => <span title={`validation.thresholds.${name}`}>{label}</span>,
  },
  { label: 'Value', numeric: true, cell: ({ value }) => formatFigure(value) },
  { label: 'Threshold', numeric: true, cell: thresholdOf },
  { label: 'Verdict', cell: resultOf },
];

export function ChecksPanel(props: { verdict: Verdict; hasQuarks: boolean }): ReactNode {
  const { outcome, checks } = props.verdict;
  const worstAt: Column<Check> = {
    label: 'Worst at',
    cell: (check) => <WorstLink check={check} hasQuarks={props.hasQuarks} />,
  };
  const columns = checks.some(isPlaced) ? [...COLUMNS, worstAt] : COLUMNS;
  return (
    <Panel title="Checks against the solver" controls={<Badge state={outcome} />}>
      {CAVEATS[outcome] && <Notice>{CAVEATS[outcome]}</Notice>}
      <Table label="Checks" columns={columns} rows={byUrgency(checks)} />
    </Panel>
  );
}
