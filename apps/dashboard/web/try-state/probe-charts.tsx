import type { ReactNode } from 'react';
import type { SimulatedFrame, SimulatedSpectrum } from '../../src/protocol/simulation.js';
import type { Series } from '../chart/chart-spec.js';
import { Chart, type ChartFrame } from '../chart/chart.js';
import { Subject } from '../chart/subject.js';
import { formatNumber, sentences } from '../design/format.js';
import { ENSEMBLE_LOOK, SOLVER_LOOK } from '../physics/comparisons.js';
import {
  NOTHING_YET,
  THERMAL_LOOK,
  THERMAL_NAME,
  useSize,
  type ProbeNames,
} from '../physics/probes.js';
import { timeFact, timeLabel } from '../physics/quantities.js';
import type { SimulationRun } from './use-simulation.js';

interface ProbeChartsProps {
  readonly run: SimulationRun;
  readonly names: ProbeNames;
  readonly timed: { expansion: boolean; times: readonly number[]; unit: string };
  /** The index of the time on show. */
  readonly frame: number;
  /** How the other charts over time are drawn. */
  readonly overTime: Pick<ChartFrame, 'id' | 'x'>;
}

/** What a curve takes from the frames of one side. */
type ValuesOf = (frames: readonly SimulatedFrame[], key: keyof SimulatedSpectrum) => number[];

/** The thermal plasma has the solver's e, once that has started. */
function seriesOf(
  { ensemble, solver }: SimulationRun,
  x: readonly number[],
  valuesOf: ValuesOf,
): Series[] {
  const points = (y: number[]): Pick<Series, 'x' | 'y'> => ({ x: x.slice(0, y.length), y });
  const [own, reference] = [ensemble, solver].map(({ frames }) => ({
    ...points(valuesOf(frames, 'yield')),
    error: valuesOf(frames, 'error'),
    errorName: 'standard error',
  }));
  const thermal = valuesOf((reference.y.length ? solver : ensemble).frames, 'thermal');
  return [
    { ...ENSEMBLE_LOOK, ...own },
    { ...SOLVER_LOOK, ...reference },
    { ...THERMAL_LOOK, name: THERMAL_NAME, ...points(thermal) },
  ];
}

/** The spectrum of a probe that the run has asked for, and its growth. */
export function ProbeCharts({ run, names, timed, frame, overTime }: ProbeChartsProps): ReactNode {
  const { probe, title, measure, atRest } = names;
  const { expansion, times, unit } = timed;
  const sizes = run.order[probe] ?? [];
  const symbol = expansion ? names.symbol : atRest.symbol;
  const [size, sizeSelect] = useSize(probe, `${symbol} / ${unit}`, sizes);
  const label = expansion ? `dN/(d²x ${measure})` : `${atRest.density} / ${unit}`;
  return (
    <>
      <Subject of={timeFact(timed, times[frame])}>
        <Chart
          id={probe}
          title={`${title} up to ${timeLabel(timed, times[frame])}`}
          x={{ label: `${symbol} / ${unit}`, include: sizes }}
          y={{ label, scale: 'log' }}
          series={seriesOf(run, sizes, (frames, key) => [
            ...((frame > 0 && frames[frame]?.[probe]?.[key]) || []),
          ])}
          note={sentences(frame === 0 && NOTHING_YET, 'The thermal plasma has the same e.')}
        />
      </Subject>
      <Subject of={{ [`${symbol} (${unit})`]: size }}>
        <Chart
          {...overTime}
          title={`${title} over time`}
          controls={sizeSelect}
          y={{ label }}
          series={seriesOf(run, times, (frames, key) =>
            frames.map((own) => own[probe]?.[key][sizes.indexOf(size)] ?? NaN),
          )}
          note={`At ${symbol} = ${formatNumber(size)} ${unit}.`}
        />
      </Subject>
    </>
  );
}
