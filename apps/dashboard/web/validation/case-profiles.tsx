import type { Profile, ValidationCase } from '@ektlab/workspace';
import type { ReactNode } from 'react';
import { Chart } from '../chart/chart.js';
import { Subject } from '../chart/subject.js';
import { COLOR_COUNT, rampColor } from '../design/colors.js';
import { Columns, Section } from '../design/layout.js';
import { comparisonSeries, frameOf, overlaid, relativeTo } from '../physics/comparisons.js';
import { describeProfile, timeFact, timeLabel } from '../physics/quantities.js';
import { useUrlSelect } from '../url-state/url-state.js';
import type { CaseChoice } from './case-controls.js';

/** At most `most` frames, evenly spread from the first to the last. */
function spreadFrames(count: number, most: number): number[] {
  const length = Math.min(count, most);
  return Array.from({ length }, (_, i) => Math.round((i * (count - 1)) / Math.max(length - 1, 1)));
}

function profileOverTime(chosen: ValidationCase, profile: Profile): ReactNode {
  const style = describeProfile(profile);
  const count = profile.frames.length;
  const frames = spreadFrames(count, COLOR_COUNT - 1);
  const curves = overlaid(
    frames.map((frame) => [
      timeLabel(chosen, chosen.times[frame]),
      comparisonSeries(profile.x, frameOf(profile, frame)),
    ]),
    rampColor,
  );
  const note = `${frames.length} of the ${count} times. The slider under “At one time” reaches them all.`;
  return <Chart key={style.id} {...style} {...curves} note={frames.length < count ? note : ''} />;
}

/** One profile at one time, with its residual. Then f, the kernels and the others at several times. */
export function CaseProfiles({ chosen, frame, timeSlider }: CaseChoice): ReactNode {
  const [profile, profileSelect] = useUrlSelect('profile', 'Quantity', chosen.profiles, {
    nameOf: (one) => describeProfile(one).id,
    textOf: (one) => describeProfile(one).title,
  });
  const style = describeProfile(profile);
  const comparison = frameOf(profile, frame);
  const controls = (
    <>
      {profileSelect}
      {timeSlider}
    </>
  );
  return (
    <>
      <Section title="At one time" controls={controls}>
        <Subject of={timeFact(chosen, chosen.times[frame])}>
          <Columns count={2}>
            <Chart
              {...style}
              title={`${style.title} at ${timeLabel(chosen, chosen.times[frame])}`}
              series={comparisonSeries(profile.x, comparison)}
            />
            <Chart
              {...style}
              title="Residual: ensemble less solver"
              y={{ label: `Δ ${style.y.label}` }}
              series={comparisonSeries(profile.x, relativeTo(comparison, comparison.solver))}
            />
          </Columns>
        </Subject>
      </Section>
      <Columns count={3}>{chosen.profiles.map((one) => profileOverTime(chosen, one))}</Columns>
    </>
  );
}
