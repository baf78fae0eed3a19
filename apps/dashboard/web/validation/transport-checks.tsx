import type { EventCase, EventSeries } from '@ektlab/workspace';
import type { ReactNode } from 'react';
import type { Series } from '../chart/chart-spec.js';
import { Chart } from '../chart/chart.js';
import { Subject } from '../chart/subject.js';
import { seriesColor } from '../design/colors.js';
import { formatNumber } from '../design/format.js';
import { Columns, Readings } from '../design/layout.js';
import { ENSEMBLE_COLOR, SOLVER_LOOK } from '../physics/comparisons.js';
import { useUrlSelect } from '../url-state/url-state.js';
import { EventTable } from './event-table.js';

const OVER_TIME = { id: 'tau', x: { label: 'τ (fm)' } };

const OBSERVABLES = [
  ['transverseEnergy', 'Transverse energy', 'Energy per rapidity (GeV)'],
  ['plOverPt', 'Pressure ratio', 'P_{L}/P_{T}'],
  ['anisotropyRe', 'Momentum anisotropy, real part', 'Re ε_{p}'],
  ['anisotropyIm', 'Momentum anisotropy, imaginary part', 'Im ε_{p}'],
  ['quarkShare', 'Quarks’ share of the energy', 'Share'],
] as const;

/** A symmetry may forbid a part of the anisotropy. */
const isAboveRounding = (value: number): boolean => Math.abs(value) > 1e-6;

function modelSeries(
  x: readonly number[],
  { model, rta }: EventSeries,
  shown: (value: number, at: number) => number = Number,
): Series[] {
  return [
    { name: 'surrogate', color: ENSEMBLE_COLOR, style: 'wide', x, y: model.map(shown) },
    { name: 'rta', color: seriesColor(1), style: 'joined', x, y: rta.map(shown) },
  ];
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
  const [solver, model, rta] = [seconds.solver, seconds.model, seconds.rta].map(
    (spent) => `${formatNumber(spent, 2)} s`,
  );
  const energy = observables.transverseEnergy;
  return (
    <Subject of={{ event: event.name }}>
      {eventSelect}
      <Readings values={{ Solver: solver, Surrogate: model, rta }} />
      <Columns count={3}>
        <Chart
          {...OVER_TIME}
          title="Error in the worst cell"
          y={{ label: 'Δ T^{ττ} / its peak (%)', include: [0] }}
          series={modelSeries(times, cellError, (error) => 100 * error)}
        />
        <Chart
          {...OVER_TIME}
          title="Error of the transverse energy"
          y={{ label: 'Model / solver − 1 (%)', include: [0] }}
          series={modelSeries(times, energy, (value, at) => 100 * (value / energy.solver[at] - 1))}
        />
        {OBSERVABLES.filter(([key]) => observables[key]?.solver.some(isAboveRounding)).map(
          ([key, title, label]) => (
            <Chart
              key={key}
              {...OVER_TIME}
              title={title}
              y={{ label }}
              series={[
                ...modelSeries(times, observables[key]),
                { ...SOLVER_LOOK, x: times, y: observables[key].solver },
              ]}
            />
          ),
        )}
      </Columns>
      <EventTable events={events} />
    </Subject>
  );
}
