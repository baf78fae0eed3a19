import type { Check, Verdict } from '@ektlab/workspace';
import type { ReactNode } from 'react';
import { Badge } from '../design/badge.js';
import { formatNumber } from '../design/format.js';
import { Notice, Panel } from '../design/layout.js';
import { MathText } from '../design/math-text.js';
import { Table, type Column } from '../table/table.js';
import { useViewLink } from '../url-state/url-state.js';
import { byUrgency, describeWorst, isOfEvents } from './worst.js';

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

function WorstLink({ check }: { check: Check }): ReactNode {
  const { name, worst, event = 'an event' } = check;
  const linkTo = useViewLink();
  if (!worst && !isOfEvents(check)) return '–';
  return (
    <a href={linkTo({ view: 'validation', check: name })}>
      <MathText text={worst ? describeWorst(worst) : event} />
    </a>
  );
}

const WORST: Column<Check> = {
  key: 'worst',
  label: 'Worst at',
  cell: (check) => <WorstLink check={check} />,
};

const COLUMNS: Column<Check>[] = [
  {
    key: 'label',
    label: 'Check',
    cell: ({ label, name }) => <span title={`validation.thresholds.${name}`}>{label}</span>,
  },
  {
    key: 'value',
    label: 'Value',
    numeric: true,
    cell: ({ value }) => (value === null ? 'not measurable' : formatNumber(value, 3)),
  },
  { key: 'threshold', label: 'Threshold', numeric: true, cell: thresholdOf },
  { key: 'passed', label: 'Verdict', cell: resultOf },
];

export function ChecksPanel({ verdict }: { verdict: Verdict }): ReactNode {
  return (
    <Panel title="Checks against the solver" controls={<Badge state={verdict.outcome} />}>
      {CAVEATS[verdict.outcome] && <Notice>{CAVEATS[verdict.outcome]}</Notice>}
      <Table
        label="Checks"
        columns={
          verdict.checks.some((check) => check.worst ?? isOfEvents(check))
            ? [...COLUMNS, WORST]
            : COLUMNS
        }
        rows={byUrgency(verdict.checks)}
        keyOf={({ name }) => name}
      />
    </Panel>
  );
}
