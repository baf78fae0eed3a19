import type { EventCase } from '@ektlab/workspace';
import type { ReactNode } from 'react';
import { formatNumber } from '../design/format.js';
import { Panel } from '../design/layout.js';
import { MathText } from '../design/math-text.js';
import { Table, type Column } from '../table/table.js';
import { updateUrlState } from '../url-state/url-state.js';

const ERRORS = [
  ['cells', 'T^{ττ} (%)'],
  ['transverseEnergy', 'Transverse energy (%)'],
  ['anisotropy', 'Anisotropy (%)'],
  ['quarkShare', 'Quarks’ share (points)'],
] as const;

const NOTE =
  'The largest error of the first member at any time. T^{ττ} and the anisotropy are measured against their peaks. A dash stands for an anisotropy that is lost in the solver’s noise.';
const OF_REPEATS =
  'Where the solver has run an event again, the anisotropy’s error is what exceeds the scatter of those runs.';

const REPEATS: Column<EventCase> = {
  label: 'Solver’s scatter',
  numeric: true,
  cell: ({ repeated }) =>
    repeated && `${formatNumber(100 * repeated.noise, 2)}% in ${repeated.runs} runs`,
};

/** Each event's kind, λ and errors. The reports of earlier releases have none of these. */
export function EventTable({ events }: { events: readonly EventCase[] }): ReactNode {
  const known = ERRORS.filter(([key]) => events.some(({ errors }) => errors?.[key] !== undefined));
  if (known.length === 0) return null;
  const hasRepeats = events.some(({ repeated }) => repeated);
  const columns: Column<EventCase>[] = [
    {
      label: 'Event',
      cell: ({ name }) => <button onClick={() => updateUrlState({ event: name })}>{name}</button>,
    },
    { label: 'Kind', value: ({ kind }) => kind },
    { label: 'λ', numeric: true, value: ({ lambda }) => lambda },
    { label: 'Last τ (fm)', numeric: true, value: ({ times }) => times.at(-1) },
    ...known.map(([key, label]): Column<EventCase> => ({
      label: <MathText text={label} />,
      numeric: true,
      cell: ({ errors }) => formatNumber(errors?.[key] && 100 * errors[key], 2),
    })),
    ...(hasRepeats ? [REPEATS] : []),
  ];
  return (
    <Panel title="Errors in each event" note={hasRepeats ? `${NOTE} ${OF_REPEATS}` : NOTE}>
      <Table label="Events" columns={columns} rows={events} />
    </Panel>
  );
}
