/** The photons and dileptons of one event, or their means over a batch. */
import { sort } from 'd3-array';
import type { ReactNode } from 'react';
import { frameAt } from '../../src/protocol/events.js';
import type { MeanSpectrum, RunSpectra, SpectraOrder } from '../../src/protocol/spectra.js';
import { Fetched } from '../api/resources.js';
import { Subject } from '../chart/subject.js';
import { formatCount, sentences } from '../design/format.js';
import { Columns, Notice, Section } from '../design/layout.js';
import { MathText } from '../design/math-text.js';
import { NOTHING_YET, PROBES, THERMAL_LOOK, useSize, type ProbeNames } from '../physics/probes.js';
import type { ChartGroup } from './chart-groups.js';
import {
  axisLabel,
  CoordinateSlider,
  factOf,
  timeQuantity,
  valueText,
  type Coordinate,
} from './coordinates.js';
import { GroupCharts, type RunCurves } from './observable-charts.js';
import { spectrumGroups } from './spectrum-groups.js';

const HEIGHT = 260;

interface ShownTime {
  readonly times: Coordinate;
  readonly time: number;
}

interface ShownRun extends MeanSpectrum {
  readonly run: string;
}

/** The places on a curve, and what it takes from a quantity's [time][size]. */
interface Path {
  readonly x: readonly number[];
  along(rows: readonly (readonly number[])[]): readonly number[];
}

function overSizes({ times, sizes }: MeanSpectrum, time: number): Path {
  const frame = frameAt(times, time);
  return frame > 0 ? { x: sizes, along: (rows) => rows[frame] } : { x: [], along: () => [] };
}

function overTime({ times, sizes }: MeanSpectrum, size: number): Path {
  const at = sizes.indexOf(size);
  return at < 0
    ? { x: [], along: () => [] }
    : { x: times, along: (rows) => rows.map((row) => row[at]) };
}

function curvesOf({ run, geometry, count, quantities }: ShownRun, { x, along }: Path): RunCurves {
  const errorName = count > 1 ? 'standard error of the mean' : 'standard error';
  return {
    run,
    geometry,
    curveOf(name) {
      const { values, errors } = quantities[name];
      const look = name === 'thermal' ? THERMAL_LOOK : ({ style: 'joined' } as const);
      return { ...look, x, y: along(values), error: along(errors), errorName };
    },
  };
}

function meanNote(runs: readonly ShownRun[]): string {
  const counts = runs.map(
    ({ run, count }) => `${formatCount(count, 'event')}${runs.length > 1 ? ` of ${run}` : ''}`,
  );
  return runs.some(({ count }) => count > 1) ? `The mean over ${counts.join(' and ')}.` : '';
}

function ProbeSection(props: ShownTime & { names: ProbeNames; answers: RunSpectra[] }): ReactNode {
  const { names, answers, times, time } = props;
  const { probe, title, symbol } = names;
  const runs = answers.flatMap(({ run, [probe]: own }) => (own ? { run, ...own } : []));
  const sizes = sort(new Set(runs.flatMap((run) => run.sizes)));
  const quantity = { symbol, unit: 'GeV' };
  const [size, sizeSelect] = useSize(probe, axisLabel(quantity), sizes);
  if (runs.length === 0) return null;

  function lacksOf({ run, count, [probe]: own }: RunSpectra): (string | false)[] {
    if (!own) return [count > 0 && `The run ${run} has no ${probe}.`];
    return [
      own.count < count &&
        `The mean leaves out ${formatCount(count - own.count, 'event')} of ${run}, with no ${probe}, or with other times, values of ${symbol} or geometry.`,
      frameAt(own.times, time) < 0 &&
        `The run ${run} has no ${probe} at ${valueText(times, time)}.`,
      !own.sizes.includes(size) &&
        `The run ${run} has no ${probe} at ${valueText(quantity, size)}.`,
    ];
  }

  const isFirst = runs.every((run) => frameAt(run.times, time) === 0);
  const untilNow = (group: ChartGroup): ReactNode => (
    <Subject of={factOf(times, time)}>
      <GroupCharts
        group={group}
        runs={runs.map((run) => curvesOf(run, overSizes(run, time)))}
        quantityOf={() => quantity}
        span={sizes}
        height={HEIGHT}
        noteOf={() =>
          sentences(
            isFirst ? NOTHING_YET : `Emitted up to ${valueText(times, time)}.`,
            meanNote(runs),
          )
        }
      />
    </Subject>
  );
  const { spectrum, growth, flow, detail } = spectrumGroups(names);
  const lacks = sentences(...answers.flatMap(lacksOf));
  return (
    <Section
      title={title}
      controls={
        <>
          <CoordinateSlider of={times} />
          {sizeSelect}
        </>
      }
    >
      {lacks && (
        <Notice>
          <p>
            <MathText text={lacks} />
          </p>
        </Notice>
      )}
      <Subject of={{ run: runs.map(({ run }) => run).join(', ') }}>
        <Columns count={2}>
          {untilNow(spectrum)}
          <Subject of={{ ...factOf(times, undefined), ...factOf(quantity, size) }}>
            <GroupCharts
              group={growth}
              runs={runs.map((run) => curvesOf(run, overTime(run, size)))}
              quantityOf={timeQuantity}
              height={HEIGHT}
              noteOf={() => sentences(`At ${valueText(quantity, size)}.`, meanNote(runs))}
            />
          </Subject>
          {untilNow(flow)}
          {untilNow(detail)}
        </Columns>
      </Subject>
    </Section>
  );
}

/** A section for each probe that these events have. `revision` changes with any of their files. */
export function SpectraSections(
  props: ShownTime & { order: SpectraOrder; revision: string },
): ReactNode {
  const { order, revision, times, time } = props;
  return (
    <Fetched<RunSpectra[]> path="events/spectra" body={order} revision={revision}>
      {(answers) =>
        PROBES.map((names) => (
          <ProbeSection
            key={names.probe}
            names={names}
            answers={answers}
            times={times}
            time={time}
          />
        ))
      }
    </Fetched>
  );
}
