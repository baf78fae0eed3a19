import type { Comparison, ExperimentSummary, ValidationCase } from '@ektlab/runner';
import type { ReactNode } from 'react';
import type { Axis } from '../chart/chart-spec.js';
import { Chart } from '../chart/chart.js';
import { Select } from '../design/fields.js';
import { Columns, Section } from '../design/layout.js';
import {
  errorNote,
  frameOf,
  MEMBERS_KEY,
  relativeTo,
  SOLVER_LOOK,
  spreadSeries,
} from '../physics/comparisons.js';
import {
  describeMoment,
  describeProfile,
  momentKeys,
  timeAxis,
  timeLabel,
} from '../physics/quantities.js';
import { useUrlChoice } from '../url-state/url-state.js';
import { MemberFailures, useCaseChoice } from '../validation/case-controls.js';
import { ReportLoader } from '../validation/report-loader.js';
import { Members } from './members.js';

interface SpreadProps {
  readonly id: string;
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly nodes: readonly number[];
  readonly comparison: Comparison;
}

/** The members are usually too close to tell apart, so the second chart takes their mean away. */
function SpreadCharts({ id, title, x, y, nodes, comparison }: SpreadProps): ReactNode {
  const centred = relativeTo(comparison, comparison.mean);
  const common = { id, x, legend: [MEMBERS_KEY], note: errorNote(comparison) };
  return (
    <Columns count={2}>
      <Chart {...common} title={title} y={y} series={spreadSeries(nodes, comparison)} />
      <Chart
        {...common}
        title={`${title}, less the mean`}
        y={{ label: `Δ ${y.label}` }}
        series={[...spreadSeries(nodes, centred), { ...SOLVER_LOOK, x: nodes, y: centred.solver }]}
      />
    </Columns>
  );
}

function Spread({ cases }: { cases: readonly ValidationCase[] }): ReactNode {
  const { chosen, frame, caseSelect, timeSlider } = useCaseChoice(cases);
  const keys = momentKeys(chosen.moments);
  const [moment, setMoment] = useUrlChoice('moment', keys, (key) => key);
  const profile = chosen.profiles.find(({ quantity }) => quantity === 'f');
  const controls = (
    <>
      {caseSelect}
      {timeSlider}
    </>
  );
  return (
    <>
      <Section title="Spread over momentum" controls={controls}>
        <MemberFailures chosen={chosen} />
        {profile && (
          <SpreadCharts
            id="f"
            title={`Distribution at ${timeLabel(chosen, frame)}`}
            x={describeProfile(profile).x}
            y={describeProfile(profile).y}
            nodes={profile.x}
            comparison={frameOf(profile, frame)}
          />
        )}
      </Section>
      {keys.length > 0 && (
        <Section
          title="Spread over time"
          controls={
            <Select
              label="Moment"
              value={moment}
              options={keys.map((key) => [key, describeMoment(key).title])}
              onChange={setMoment}
            />
          }
        >
          <SpreadCharts
            id="time"
            title={describeMoment(moment).title}
            x={timeAxis(chosen.expansion, chosen.times)}
            y={{ label: describeMoment(moment).label }}
            nodes={chosen.times}
            comparison={chosen.moments[moment]}
          />
        </Section>
      )}
    </>
  );
}

export function EnsembleView({ experiment }: { experiment: ExperimentSummary }): ReactNode {
  return (
    <>
      <ReportLoader experiment={experiment}>
        {({ cases }) => cases.length > 0 && <Spread cases={cases} />}
      </ReportLoader>
      {experiment.studies
        .filter(({ stage }) => stage === 'ensemble')
        .map((study) => (
          <Members key={study.id} study={study} />
        ))}
    </>
  );
}
