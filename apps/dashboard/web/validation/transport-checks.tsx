import type { EventCase, EventSeries } from '@ektlab/workspace';
import type { ReactNode } from 'react';
import type { Series } from '../chart/chart-spec.js';
import { Chart } from '../chart/chart.js';
import { Subject } from '../chart/subject.js';
import { seriesColor } from '../design/colors.js';
import { formatNumber } from '../design/format.js';
import { Columns, Readings } from '../design/layout.js';
import { ENSEMBLE_COLOR, SOLVER_LOOK } from '../physics/comparisons.js';
import { useUrlSelect } from '../url-state/url-select.js';

const TIME = { label: 'τ (fm)' };

const OBSERVABLES = [
  ['transverseEnergy', 'Transverse energy', 'Energy per rapidity (GeV)'],
  ['plOverPt', 'Pressure ratio', 'P_{L}/P_{T}'],
  ['anisotropyRe', 'Momentum anisotropy, real part', 'Re ε_{p}'],
  ['anisotropyIm', 'Momentum anisotropy, imaginary part', 'Im ε_{p}'],
] as const;

function modelSeries(x: readonly number[], { model, rta }: EventSeries): Series[] {
  return [
    { name: 'surrogate', color: ENSEMBLE_COLOR, style: 'wide', x, y: model },
    { name: 'rta', color: seriesColor(1), style: 'joined', x, y: rta },
  ];
}

function inPercent(
  { model, rta }: EventSeries,
  of: (value: number, at: number) => number,
): EventSeries {
  const scaled = (value: number, at: number): number => 100 * of(value, at);
  return { model: model.map(scaled), rta: rta.map(scaled) };
}

/** The surrogate and `rta` against the solver, on the validation's small events. It opens on the event `first`. */
export function TransportChecks(props: {
  events: readonly EventCase[];
  first?: string;
}): ReactNode {
  const { events, first } = props;
  const [event, eventSelect] = useUrlSelect('event', 'Event', events, {
    nameOf: ({ name }) => name,
    usual: first,
  });
  const { times, observables, cellError, seconds } = event;
  const energy = observables.transverseEnergy;
  return (
    <Subject of={{ event: event.name }}>
      {eventSelect}
      <Readings
        values={[
          ['Solver', `${formatNumber(seconds.solver, 2)} s`],
          ['Surrogate', `${formatNumber(seconds.model, 2)} s`],
          ['rta', `${formatNumber(seconds.rta, 2)} s`],
        ]}
      />
      <Columns count={3}>
        <Chart
          id="tau"
          title="Error in the worst cell"
          x={TIME}
          y={{ label: 'Δ T^{ττ} / its peak (%)', include: [0] }}
          series={modelSeries(
            times,
            inPercent(cellError, (error) => error),
          )}
        />
        <Chart
          id="tau"
          title="Error of the transverse energy"
          x={TIME}
          y={{ label: 'Model / solver − 1 (%)', include: [0] }}
          series={modelSeries(
            times,
            inPercent(energy, (value, at) => value / energy.solver[at] - 1),
          )}
        />
        {OBSERVABLES.map(([key, title, label]) => (
          <Chart
            key={key}
            id="tau"
            title={title}
            x={TIME}
            y={{ label }}
            series={[
              ...modelSeries(times, observables[key]),
              { ...SOLVER_LOOK, x: times, y: observables[key].solver },
            ]}
          />
        ))}
      </Columns>
    </Subject>
  );
}
