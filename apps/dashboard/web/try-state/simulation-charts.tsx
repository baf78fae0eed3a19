import type { ReactNode } from 'react';
import type { SimulatedFrame, SimulationSetup } from '../../src/protocol/simulation.js';
import type { Axis, Points, Series } from '../chart/chart-spec.js';
import { Chart } from '../chart/chart.js';
import { Subject } from '../chart/subject.js';
import { FAINT, seriesColor } from '../design/colors.js';
import { Slider } from '../design/fields.js';
import { Columns, Section } from '../design/layout.js';
import { AttractorChart } from '../physics/attractor-chart.js';
import { ENSEMBLE_LOOK, SOLVER_LOOK } from '../physics/comparisons.js';
import {
  momentOverTime,
  momentSymbol,
  MOMENTUM_AXIS,
  timeAxis,
  timeFact,
  timeLabel,
} from '../physics/quantities.js';
import { useUrlIndex } from '../url-state/url-state.js';
import type { SimulationRun } from './use-simulation.js';

type Values = Points & Pick<Series, 'error' | 'band'>;

const UNIT = 'Q';

function distributionOf(frame: SimulatedFrame | undefined): Values {
  const { p = [], f = [], fError } = frame ?? {};
  const weighted = (value: number, i: number): number => value * p[i] ** 2;
  return { x: p, y: f.map(weighted), error: fError?.map(weighted) };
}

function momentOf(frames: readonly SimulatedFrame[], key: string, against?: string): Values {
  const column = (part: 'errors' | 'bands'): number[] | undefined =>
    frames[0]?.[part]?.[key] === undefined
      ? undefined
      : frames.map((frame) => frame[part]?.[key] ?? NaN);
  return {
    x: frames.map(({ t, moments }) => (against ? moments[against] : t)),
    y: frames.map(({ moments }) => moments[key]),
    error: column('errors'),
    band: column('bands'),
  };
}

/** The ensemble's points less the solver's, as far as both have got. */
function residualOf(own: Values, reference: Values): Values {
  const length = Math.min(own.y.length, reference.y.length);
  return {
    x: own.x.slice(0, length),
    y: own.y.slice(0, length).map((value, i) => value - reference.y[i]),
    error: own.error?.slice(0, length),
  };
}

function relativeResidual({ ensemble, solver }: SimulationRun, key: string): Values {
  const reference = momentOf(solver.frames, key);
  const { x, y } = residualOf(momentOf(ensemble.frames, key), reference);
  return { x, y: y.map((value, i) => (100 * value) / reference.y[i]) };
}

export function SimulationCharts(run: SimulationRun & SimulationSetup): ReactNode {
  const { times, ensemble, solver, isotropic, reduced } = run;
  const { expansion } = run.order;
  const timed = { expansion, times, unit: UNIT };
  // Until the slider is moved, it follows whichever side is at work.
  const leading = solver.frames.length ? solver : ensemble;
  const reached = Math.max(ensemble.frames.length, solver.frames.length);
  const [frame, setFrame] = useUrlIndex('time', reached, leading.frames.length - 1);
  const when = timeLabel(timed, times[frame]);
  const both = (pointsOf: (frames: readonly SimulatedFrame[]) => Values): Series[] => [
    { ...ENSEMBLE_LOOK, ...pointsOf(ensemble.frames) },
    { ...SOLVER_LOOK, ...pointsOf(solver.frames) },
  ];
  const keys = [
    'number',
    'energy',
    ...(reduced ? [] : ['invP']),
    ...(expansion ? ['temperature'] : isotropic ? ['p2'] : ['pzz']),
  ];

  const overMomentum = { id: 'f', x: { ...MOMENTUM_AXIS, label: `p / ${UNIT}` } };
  const x: Axis = { ...timeAxis(timed), scale: expansion ? 'log' : 'linear', include: times };
  const id = expansion ? 'tau' : 't';
  const start = { ...distributionOf(ensemble.frames[0]), error: undefined };
  const [own, reference] = [ensemble, solver].map(({ frames }) => distributionOf(frames[frame]));
  const slider = (
    <Slider label="Time" value={frame} count={reached} text={when} onChange={setFrame} />
  );
  return (
    <Section title="Ensemble beside the solver" controls={!reduced && slider}>
      <Columns count={3}>
        {!reduced && (
          <Subject of={timeFact(timed, times[frame])}>
            <Chart
              {...overMomentum}
              title={`Distribution at ${when}`}
              y={{ label: `p² f / ${UNIT}²`, scale: 'linear' }}
              series={[
                { name: 'at the start', color: FAINT, style: 'thin', ...start },
                ...both((frames) => distributionOf(frames[frame])),
              ]}
              note={isotropic ? undefined : 'Averaged over directions.'}
            />
            <Chart
              {...overMomentum}
              title="Residual: ensemble less solver"
              y={{ label: `Δ p² f / ${UNIT}²`, include: [0] }}
              series={[{ ...ENSEMBLE_LOOK, ...residualOf(own, reference) }]}
              note={`At ${when}.`}
            />
          </Subject>
        )}
        <Chart
          id={id}
          title="Residuals of the moments"
          x={x}
          y={{ label: 'Ensemble / solver − 1 (%)', include: [0] }}
          series={keys.map((key, place) => ({
            name: momentSymbol(key),
            color: seriesColor(place),
            style: 'line',
            ...relativeResidual(run, key),
          }))}
        />
        {expansion && (
          <AttractorChart series={both((frames) => momentOf(frames, 'plOverE', 'wTilde'))} />
        )}
        {keys.map((key) => {
          const series = both((frames) => momentOf(frames, key));
          return <Chart key={key} {...momentOverTime(timed, key)} id={id} x={x} series={series} />;
        })}
      </Columns>
    </Section>
  );
}
