import type { Geometry } from '@ektlab/transport';
import type { ReactNode } from 'react';
import type { BatchProfiles } from '../../src/protocol/events.js';
import { Loaded, useResources } from '../api/resources.js';
import { formatCount } from '../design/format.js';
import { Columns, Section } from '../design/layout.js';
import { useUrlSelect } from '../url-state/url-state.js';
import type { BatchRow } from './batch-columns.js';
import { isRatio, OVER_SLICES, QUARKS, type ChartGroup } from './chart-groups.js';
import { placeQuantity } from './coordinates.js';
import { meanProfile } from './mean-profile.js';
import { GroupCharts, type RunCurves } from './observable-charts.js';
import { THIN_NOTE } from './slice-values.js';

interface ProfilesProps {
  /** The events that count. */
  readonly rows: readonly BatchRow[];
  readonly geometry: Geometry;
  /** Names the runs, the time and the state of their files to the API. */
  readonly query: string;
}

const [FIRST, ...OTHERS] = OVER_SLICES;

function curvesOf(run: string, props: ProfilesProps, answers: BatchProfiles[]): RunCurves {
  const own = props.rows.filter((row) => row.run === run);
  const shown = new Set(own.map(({ event }) => event));
  const flavours = new Set(own.map(({ nf }) => nf));
  return {
    run,
    geometry: props.geometry,
    nf: flavours.size === 1 ? own[0].nf : undefined,
    curveOf(name, group) {
      const { runs = [] } = answers.find((answer) => answer.name === name) ?? {};
      const { events = [] } = runs.find((each) => each.run === run) ?? {};
      const { places, means, errors, counts } = meanProfile(
        events.filter(({ event }) => shown.has(event)),
        group,
      );
      const labels = counts.map((count) => formatCount(count, 'event'));
      const bandName = 'standard error of the mean';
      return { style: 'line', x: places, y: means, band: errors, bandName, labels };
    },
  };
}

function MeanChart(props: ProfilesProps & { group: ChartGroup }): ReactNode {
  const { group, query, geometry } = props;
  const paths = group.names.map((name) => `events/profiles?${query}&name=${name}`);
  const resources = useResources<BatchProfiles>(paths, '');
  const answers = resources.flatMap(({ value }) => value ?? []);
  const error = resources.find((each) => each.error)?.error ?? null;
  const along = placeQuantity('z', geometry);
  return (
    <Loaded resource={{ value: answers.length === paths.length ? answers : undefined, error }}>
      {([{ runs }]) => (
        <GroupCharts
          group={group}
          runs={runs.map(({ run }) => curvesOf(run, props, answers))}
          quantityOf={() => along}
          suffix={` over ${along.symbol}`}
          noteOf={() => `The mean over the events.${isRatio(group) ? ` ${THIN_NOTE}` : ''}`}
        />
      )}
    </Loaded>
  );
}

/** Two profiles at a time, since each has to be read from every file. */
export function MeanProfiles(props: ProfilesProps): ReactNode {
  const hasQuarks = props.rows.some(({ nf }) => nf);
  const groups = OTHERS.filter((group) => group !== QUARKS || hasQuarks);
  const [chosen, select] = useUrlSelect('profile', 'Profile', groups, {
    nameOf: ({ id }) => id,
    textOf: ({ title }) => title,
    usual: 'eccentricity-turn',
  });
  const { symbol } = placeQuantity('z', props.geometry);
  return (
    <Section title={`Mean profiles in ${symbol}`} controls={select}>
      <Columns count={2}>
        <MeanChart {...props} group={FIRST} />
        <MeanChart {...props} group={chosen} />
      </Columns>
    </Section>
  );
}
