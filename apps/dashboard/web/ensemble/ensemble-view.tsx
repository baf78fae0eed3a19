import type { Comparison, ExperimentSummary, ValidationCase } from '@ektlab/workspace';
import type { ReactNode } from 'react';
import type { Axis, Series } from '../chart/chart-spec.js';
import { Chart } from '../chart/chart.js';
import { Subject } from '../chart/subject.js';
import { GREY } from '../design/colors.js';
import { Columns, Notice, Section } from '../design/layout.js';
import {
  ENSEMBLE_COLOR,
  frameOf,
  relativeTo,
  SOLVER_LOOK,
  SPREAD_NAMES,
} from '../physics/comparisons.js';
import {
  describeMoment,
  describeProfile,
  momentKeys,
  timeAxis,
  timeFact,
  timeLabel,
  unitOf,
} from '../physics/quantities.js';
import { useUrlSelect } from '../url-state/url-select.js';
import { BreakdownNotice } from '../validation/breakdowns.js';
import { useCaseChoice } from '../validation/case-controls.js';
import { memberNumbers } from '../validation/case-members.js';
import { ReportLoader } from '../validation/report-loader.js';
import { Members } from './members.js';

interface SpreadProps {
  readonly id: string;
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly chosen: ValidationCase;
  readonly nodes: readonly number[];
  readonly comparison: Comparison;
}

const MEMBERS_KEY = { name: 'members', color: GREY, style: 'thin' } as const;

function spreadSeries(
  x: readonly number[],
  comparison: Comparison,
  chosen: ValidationCase,
): Series[] {
  const { mean, error, band, members = [] } = comparison;
  const numbers = memberNumbers(chosen, members.length);
  return [
    ...members.map((y, place) => ({
      ...MEMBERS_KEY,
      name: `member ${numbers[place]}`,
      x: x.slice(0, y.length),
      y,
      unlisted: true,
    })),
    {
      name: 'mean',
      color: ENSEMBLE_COLOR,
      style: 'line',
      x,
      y: mean,
      ...(band
        ? { band, error, ...SPREAD_NAMES }
        : { band: error, bandName: SPREAD_NAMES.errorName }),
    },
  ];
}

/** The members are usually too close to tell apart, so the second chart takes their mean away. */
function SpreadCharts({ id, title, x, y, chosen, nodes, comparison }: SpreadProps): ReactNode {
  const centred = relativeTo(comparison, comparison.mean);
  const common = { id, x, legend: [MEMBERS_KEY] };
  return (
    <Columns count={2}>
      <Chart {...common} title={title} y={y} series={spreadSeries(nodes, comparison, chosen)} />
      <Chart
        {...common}
        title={`${title}, less the mean`}
        y={{ label: `Δ ${y.label}` }}
        series={[
          ...spreadSeries(nodes, centred, chosen),
          { ...SOLVER_LOOK, x: nodes, y: centred.solver },
        ]}
      />
    </Columns>
  );
}

function Spread({ cases }: { cases: readonly ValidationCase[] }): ReactNode {
  const { chosen, frame, caseSelect, timeSlider } = useCaseChoice(cases);
  const keys = momentKeys(chosen.moments);
  const [moment, momentSelect] = useUrlSelect('moment', 'Moment', keys, {
    textOf: (key) => describeMoment(key).title,
  });
  const profile = chosen.profiles.find(({ quantity }) => quantity === 'f');
  const controls = (
    <>
      {caseSelect}
      {profile && timeSlider}{' '}
    </>
  );
  return (
    <Subject of={{ state: chosen.name }}>
      <Section title="Spread over momentum" controls={controls}>
        <BreakdownNotice chosen={chosen} />
        {!profile && keys.length > 0 && (
          <Notice>Of this state, the report keeps the moments alone.</Notice>
        )}
        {profile && (
          <Subject of={timeFact(chosen, frame)}>
            <SpreadCharts
              id="f"
              title={`Distribution at ${timeLabel(chosen, frame)}`}
              x={describeProfile(profile).x}
              y={describeProfile(profile).y}
              chosen={chosen}
              nodes={profile.x}
              comparison={frameOf(profile, frame)}
            />
          </Subject>
        )}
      </Section>
      {keys.length > 0 && (
        <Section title="Spread over time" controls={momentSelect}>
          <SpreadCharts
            id="time"
            title={describeMoment(moment).title}
            x={timeAxis(chosen)}
            y={{ label: describeMoment(moment, unitOf(chosen)).label }}
            chosen={chosen}
            nodes={chosen.times}
            comparison={chosen.moments[moment]}
          />
        </Section>
      )}
    </Subject>
  );
}

export function EnsembleView({ experiment }: { experiment: ExperimentSummary }): ReactNode {
  const studies = experiment.studies.filter(({ stage }) => stage === 'ensemble');
  return (
    <>
      <ReportLoader experiment={experiment}>
        {({ cases }) => cases.length > 0 && <Spread cases={cases} />}
      </ReportLoader>
      {studies.length > 0 && (
        <Section title="Members">
          {studies.map((study) => (
            <Members key={study.id} study={study} />
          ))}
        </Section>
      )}
    </>
  );
}
