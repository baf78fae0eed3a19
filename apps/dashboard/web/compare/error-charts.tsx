import type { ReactNode } from 'react';
import type { MomentErrors } from '../../src/protocol/resources.js';
import { Revision, useResources } from '../api/resources.js';
import type { Series } from '../chart/chart-spec.js';
import { Chart } from '../chart/chart.js';
import { Columns, Section } from '../design/layout.js';
import { timeAxis } from '../physics/quantities.js';
import { stageRevision } from '../stages/stages.js';
import type { Entry } from './entry.js';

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
      height={Math.max(300, 46 + 18 * names.length)}
      x={{ label: 'Error', scale: 'log' }}
      y={{ label: 'Figure', categories: names }}
      series={series}
      note="A figure that is zero, or could not be measured, is in the table alone."
    />
  );
}

function TimeChart({ entries }: { entries: readonly Entry[] }): ReactNode {
  const resources = useResources<MomentErrors>(
    entries.map(({ listed }) => `experiments/${listed.id}/errors`),
  );
  // Both sides begin with the same state.
  const series = entries.flatMap(({ name, color }, place) =>
    (resources[place].value ?? []).map(({ state, times, errors }): Series => ({
      name: `${name}, ${state}`,
      color,
      style: 'thin',
      unlisted: true,
      x: times.slice(1),
      y: errors.slice(1),
    })),
  );
  const times = series.flatMap(({ x }) => x).sort((a, b) => a - b);
  const faults = resources.flatMap(({ error }, place) =>
    error ? `${entries[place].name}: ${error.message}` : [],
  );
  return (
    <Chart
      id="errors"
      title="Error of the moments over time"
      height={300}
      x={timeAxis({ expansion: false, times })}
      y={{ label: 'Largest relative error', scale: 'log' }}
      series={series}
      legend={entries.map(({ name, color }) => ({ name, color, style: 'line' }))}
      note={['Of ⟨1/p⟩, n and ⟨p²⟩, with a line for each held-out state in a box.', ...faults].join(
        ' ',
      )}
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
