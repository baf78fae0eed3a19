import type { ReactNode } from 'react';
import type { SimulatedFrame } from '../../src/protocol/simulation.js';
import type { Axis, Series } from '../chart/chart-spec.js';
import { Chart } from '../chart/chart.js';
import { Subject } from '../chart/subject.js';
import { FAINT, seriesColor } from '../design/colors.js';
import { Slider } from '../design/fields.js';
import { Columns, Section } from '../design/layout.js';
import { AttractorChart } from '../physics/attractor-chart.js';
import { ENSEMBLE_LOOK, SOLVER_LOOK } from '../physics/comparisons.js';
import {
  describeMoment,
  momentSymbol,
  timeAxis,
  timeFact,
  timeLabel,
} from '../physics/quantities.js';
import { useUrlIndex } from '../url-state/url-state.js';
import type { SimulationRun } from './use-simulation.js';

type Points = Pick<Series, 'x' | 'y' | 'error' | 'band'>;

const UNIT = 'Q';

function distributionOf(frame: SimulatedFrame | undefined): Points {
  const { p = [], f = [], fError } = frame ?? {};
  const weighted = (value: number, i: number): number => value * p[i] ** 2;
  return { x: p, y: f.map(weighted), error: fError?.map(weighted) };
}

function momentOf(frames: readonly SimulatedFrame[], key: string, against?: string): Points {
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
function residualOf(own: Points, reference: Points): Points {
  const length = Math.min(own.y.length, reference.y.length);
  return {
    x: own.x.slice(0, length),
    y: own.y.slice(0, length).map((value, i) => value - reference.y[i]),
    error: own.error?.slice(0, length),
  };
}

function relativeResidual({ ensemble, solver }: SimulationRun, key: string): Points {
  const reference = momentOf(solver.frames, key);
  const { x, y } = residualOf(momentOf(ensemble.frames, key), reference);
  return { x, y: y.map((value, i) => (100 * value) / reference.y[i]) };
}

export function SimulationCharts({ run }: { run: SimulationRun }): ReactNode {
  const { times, ensemble, solver, isotropic, reduced } = run;
  const { expansion } = run.order;
  // Until the slider is moved, it follows whichever side is at work.
  const leading = solver.frames.length ? solver : ensemble;
  const reached = Math.max(ensemble.frames.length, solver.frames.length);
  const [frame, setFrame] = useUrlIndex('time', reached, leading.frames.length - 1);
  const when = timeLabel({ expansion, times }, frame, UNIT);
  const both = (pointsOf: (frames: readonly SimulatedFrame[]) => Points): Series[] => [
    { ...ENSEMBLE_LOOK, ...pointsOf(ensemble.frames) },
    { ...SOLVER_LOOK, ...pointsOf(solver.frames) },
  ];
  const keys = [
    'number',
    'energy',
    ...(reduced ? [] : ['invP']),
    ...(expansion ? ['temperature'] : isotropic ? ['p2'] : ['pzz']),
  ];

  const momentum: Axis = { label: `p / ${UNIT}`, scale: 'linear', include: [0] };
  const time: Axis = {
    ...timeAxis({ expansion, times }, UNIT),
    scale: expansion ? 'log' : 'linear',
    include: times,
  };
  const timeId = expansion ? 'tau' : 't';
  return (
    <Section
      title="Ensemble beside the solver"
      controls={
        !reduced && (
          <Slider label="Time" value={frame} count={reached} text={when} onChange={setFrame} />
        )
      }
    >
      <Columns count={3}>
        {!reduced && (
          <Subject of={timeFact({ expansion, times }, frame, UNIT)}>
            <Chart
              id="f"
              title={`Distribution at ${when}`}
              x={momentum}
              y={{ label: `p² f / ${UNIT}²`, scale: 'linear' }}
              series={[
                {
                  name: 'at the start',
                  color: FAINT,
                  style: 'thin',
                  ...distributionOf(ensemble.frames[0]),
                  error: undefined,
                },
                ...both((frames) => distributionOf(frames[frame])),
              ]}
              note={isotropic ? undefined : 'Averaged over directions.'}
            />
            <Chart
              id="f"
              title="Residual: ensemble less solver"
              x={momentum}
              y={{ label: `Δ p² f / ${UNIT}²`, include: [0] }}
              series={[
                {
                  ...ENSEMBLE_LOOK,
                  ...residualOf(
                    distributionOf(ensemble.frames[frame]),
                    distributionOf(solver.frames[frame]),
                  ),
                },
              ]}
              note={`At ${when}.`}
            />
          </Subject>
        )}
        <Chart
          id={timeId}
          title="Residuals of the moments"
          x={time}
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
          const { title, label } = describeMoment(key, UNIT);
          return (
            <Chart
              key={key}
              id={timeId}
              title={title}
              x={time}
              y={{ label }}
              series={both((frames) => momentOf(frames, key))}
            />
          );
        })}
      </Columns>
    </Section>
  );
}
