import type { Profile, ValidationCase } from '@ektlab/workspace';
import type { ReactNode } from 'react';
import { Chart } from '../chart/chart.js';
import { Subject } from '../chart/subject.js';
import { COLOR_COUNT, rampColor } from '../design/colors.js';
import { Columns, Section } from '../design/layout.js';
import {
  COMPARISON_KEY,
  comparisonSeries,
  frameOf,
  namedSeries,
  relativeTo,
} from '../physics/comparisons.js';
import { describeProfile, timeFact, timeLabel } from '../physics/quantities.js';
import { useUrlSelect } from '../url-state/url-select.js';

/** At most `most` frames, evenly spread from the first to the last. */
function spreadFrames(count: number, most: number): number[] {
  const length = Math.min(count, most);
  return Array.from({ length }, (_, i) => Math.round((i * (count - 1)) / Math.max(length - 1, 1)));
}

function ProfileOverTime(props: { chosen: ValidationCase; profile: Profile }): ReactNode {
  const { chosen, profile } = props;
  const { key, title, x, y } = describeProfile(profile);
  const frames = spreadFrames(profile.frames.length, COLOR_COUNT - 1);
  const series = frames.flatMap((frame, place) =>
    namedSeries(
      profile.x,
      frameOf(profile, frame),
      timeLabel(chosen, frame),
      rampColor(place, frames.length),
    ),
  );
  const count = profile.frames.length;
  const note =
    frames.length < count
      ? `${frames.length} of the ${count} times. The slider under “At one time” reaches them all.`
      : undefined;
  return (
    <Chart id={key} title={title} x={x} y={y} series={series} legend={COMPARISON_KEY} note={note} />
  );
}

/** f, the kernels and the differential moments, each at several times. */
export function CaseProfiles({ chosen }: { chosen: ValidationCase }): ReactNode {
  return (
    <Columns count={3}>
      {chosen.profiles.map((profile) => (
        <ProfileOverTime key={describeProfile(profile).key} chosen={chosen} profile={profile} />
      ))}
    </Columns>
  );
}

/** One profile at one time, with its residual. */
export function CaseSnapshot(props: {
  chosen: ValidationCase;
  frame: number;
  timeSlider: ReactNode;
}): ReactNode {
  const { chosen, frame, timeSlider } = props;
  const [profile, profileSelect] = useUrlSelect('profile', 'Quantity', chosen.profiles, {
    nameOf: (one) => describeProfile(one).key,
    textOf: (one) => describeProfile(one).title,
  });
  const { key, title, x, y } = describeProfile(profile);
  const comparison = frameOf(profile, frame);
  const controls = (
    <>
      {profileSelect}
      {timeSlider}
    </>
  );
  return (
    <Section title="At one time" controls={controls}>
      <Subject of={timeFact(chosen, frame)}>
        <Columns count={2}>
          <Chart
            id={key}
            title={`${title} at ${timeLabel(chosen, frame)}`}
            x={x}
            y={y}
            series={comparisonSeries(profile.x, comparison)}
          />
          <Chart
            id={key}
            title="Residual: ensemble less solver"
            x={x}
            y={{ label: `Δ ${y.label}` }}
            series={comparisonSeries(profile.x, relativeTo(comparison, comparison.solver))}
          />
        </Columns>
      </Subject>
    </Section>
  );
}
