import type { ReactNode } from 'react';
import type { MomentErrors } from '../../src/protocol/resources.js';
import { Revision, useResources } from '../api/resources.js';
import type { Points, Series } from '../chart/chart-spec.js';
import { Chart, type ChartFrame } from '../chart/chart.js';
import { sentences } from '../design/format.js';
import { Columns, Section } from '../design/layout.js';
import { QUARK_ERROR_NOTE } from '../physics/comparisons.js';
import { timeAxis } from '../physics/quantities.js';
import { stageRevision } from '../stages/stages.js';
import type { Entry } from './searches.js';

function FigureChart({ entries }: { entries: readonly Entry[] }): ReactNode {
  const measured = entries.flatMap(({ checks }) => checks.filter(({ value }) => value));
  const names = [...new Set(measured.map(({ name }) => name))]
    .filter((name) => /(Error|Drift|Distance)$/.test(name))
    .reverse();
  const series = entries.map(({ name, color, figures }, place): Series => {
    const rows = [...names.keys()].filter((row) => figures[names[row]]);
    const style = place % 2 ? 'rings' : 'dots';
    return { name, color, style, x: rows.map((row) => Number(figures[names[row]])), y: rows };
  });
  return (
    <Chart
      id="figures"
      title="Errors against the solver"
      height={300}
      x={{ label: 'Error', scale: 'log' }}
      y={{ label: 'Figure', categories: names }}
      series={series}
      note="A figure that is zero, or could not be measured, is in the table alone."
    />
  );
}

/** For each experiment, the error in each of its states. Both sides begin with the same state. */
export function useErrors(
  entries: readonly Entry[],
): { curves: (Points & { state: string })[]; error?: string }[] {
  const paths = entries.map(({ listed }) => `experiments/${listed.id}/errors`);
  return useResources<MomentErrors>(paths).map(({ value = [], error }, place) => ({
    curves: value.map(({ state, times, errors }) => ({
      state,
      x: times.slice(1),
      y: errors.slice(1),
    })),
    error: error ? `${entries[place].name}: ${error.message}` : undefined,
  }));
}

export function errorFrame(series: readonly Series[]): Omit<ChartFrame, 'title'> {
  const x = timeAxis({ times: series.flatMap((one) => one.x) });
  return { id: 'errors', x, y: { label: 'Largest relative error', scale: 'log' } };
}

function TimeChart({ entries }: { entries: readonly Entry[] }): ReactNode {
  const errors = useErrors(entries);
  const series = entries.flatMap(({ name, color }, place) => {
    const look = { color, style: 'thin', unlisted: true } as const;
    return errors[place].curves.map(({ state, x, y }) => ({
      ...look,
      name: `${name}, ${state}`,
      x,
      y,
    }));
  });
  const note = sentences(
    'Of ⟨1/p⟩, n and ⟨p²⟩, with a line for each held-out state in a box.',
    entries.some(({ nf }) => nf) &&
      `${QUARK_ERROR_NOTE} The energy of each species then counts too.`,
  );
  return (
    <Chart
      {...errorFrame(series)}
      title="Error of the moments over time"
      height={300}
      series={series}
      legend={entries.map(({ name, color }) => ({ name, color, style: 'line' }))}
      note={sentences(note, ...errors.map(({ error }) => error))}
    />
  );
}

export function ErrorCharts({ entries }: { entries: readonly Entry[] }): ReactNode {
  const validated = entries.filter(({ outcome }) => outcome);
  if (!validated.length) return null;
  return (
    <Revision value={validated.map(({ listed }) => stageRevision(listed, 'validate')).join()}>
      <Section title="Validation">
        <Columns count={2}>
          <FigureChart entries={validated} />
          <TimeChart entries={validated} />
        </Columns>
      </Section>
    </Revision>
  );
}
