/** The charts of one event: over time, over its slices, and of all its slices together. */
import type { EventSummary } from '@ektlab/formats';
import type { ReactNode } from 'react';
import { frameAt, type OpenRun } from '../../src/protocol/events.js';
import { isSliced, placesAlong } from '../../src/protocol/planes.js';
import { Subject } from '../chart/subject.js';
import { Section } from '../design/layout.js';
import { SPREAD_NAMES } from '../physics/comparisons.js';
import { IN_LABORATORY, isRatio, OVER_SLICES, OVER_TIME } from './chart-groups.js';
import {
  CoordinateSlider,
  factOf,
  timeQuantity,
  useWanted,
  type Coordinate,
} from './coordinates.js';
import { ObservableCharts, type RunCurves } from './observable-charts.js';
import { denseSlices, shownSlices, THIN_NOTE } from './slice-values.js';

const { errorName } = SPREAD_NAMES;

function overTime(
  { run, summary: { times, settings } }: OpenRun,
  values: EventSummary['observables'] = {},
  errors: EventSummary['errors'] = {},
): RunCurves {
  return {
    ...settings,
    run,
    curveOf(name, { skipsTimeZero }) {
      if (!values[name]) return undefined;
      const first = Number(Boolean(skipsTimeZero) && times[0] === 0 && settings.geometry !== 'box');
      const [x, y] = [times.slice(first), values[name].slice(first)];
      return { style: 'joined', x, y, error: errors[name]?.slice(first), errorName };
    },
  };
}

function overSlices({ run, summary }: OpenRun, time: number): RunCurves {
  const { times, lattice, settings, profiles = {}, profileErrors = {} } = summary;
  const frame = frameAt(times, time);
  return {
    ...settings,
    run,
    curveOf(name, group) {
      const [values, errors] = [profiles[name]?.[frame], profileErrors[name]?.[frame]];
      if (!values) return undefined;
      const isShown = shownSlices(group, profiles.energy[frame], values);
      const shown = (all: readonly number[]): number[] => all.filter((_, slice) => isShown[slice]);
      const x = shown(placesAlong(lattice, 'z'));
      return { style: 'line', x, y: shown(values), error: errors && shown(errors), errorName };
    },
  };
}

/** `runs` hold the observables of the slice that `slices` picks. */
export function ObservablesSection(props: {
  runs: readonly OpenRun[];
  slices?: Coordinate;
}): ReactNode {
  const { runs, slices } = props;
  const [wanted] = useWanted('eta');
  const curves = runs.map((run) => overTime(run, run.summary.observables, run.summary.errors));
  return (
    <Section
      title={slices ? 'Observables of one slice' : 'Observables'}
      controls={slices && <CoordinateSlider of={slices} />}
    >
      <Subject of={slices ? factOf(slices, slices.nearest(wanted)) : {}}>
        <ObservableCharts runs={curves} groups={OVER_TIME} quantityOf={timeQuantity} />
      </Subject>
    </Section>
  );
}

/** z and η cannot share an axis, so only the runs in the geometry of `lead` are drawn. */
export function ProfilesSection(props: {
  runs: readonly OpenRun[];
  lead: OpenRun;
  slices: Coordinate;
  times: Coordinate;
}): ReactNode {
  const { lead, slices, times } = props;
  const time = times.nearest(useWanted(times.key)[0]);
  const runs = props.runs.filter(
    ({ summary }) =>
      isSliced(summary) && summary.settings.geometry === lead.summary.settings.geometry,
  );
  const isThin = runs.some(({ summary: { profiles, times: own } }) =>
    denseSlices(profiles?.energy?.[frameAt(own, time)] ?? []).includes(false),
  );
  return (
    <Section title={`Profiles in ${slices.symbol}`} controls={<CoordinateSlider of={times} />}>
      {runs.length < props.runs.length && (
        <p className="note">
          Only the run {lead.run} has slices in {slices.symbol}.
        </p>
      )}
      <Subject of={{ run: runs.map(({ run }) => run).join(', '), ...factOf(times, time) }}>
        <ObservableCharts
          runs={runs.map((run) => overSlices(run, time))}
          groups={OVER_SLICES}
          quantityOf={() => slices}
          span={slices.values}
          suffix={` over ${slices.symbol}`}
          noteOf={(group) => (isThin && isRatio(group) ? THIN_NOTE : '')}
        />
      </Subject>
    </Section>
  );
}

export function LaboratorySection(props: { runs: readonly OpenRun[] }): ReactNode {
  const runs = props.runs.filter(({ summary }) => summary.laboratory);
  if (runs.length === 0) return null;
  return (
    <Section title="All slices together">
      <Subject of={{ run: runs.map(({ run }) => run).join(', ') }}>
        <ObservableCharts
          runs={runs.map((run) => overTime(run, run.summary.laboratory))}
          groups={IN_LABORATORY}
          quantityOf={timeQuantity}
        />
      </Subject>
    </Section>
  );
}
