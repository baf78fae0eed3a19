import type {
  Comparison,
  ExperimentSummary,
  ValidationCase,
  ValidationReport,
} from '@ektlab/workspace';
import type { ReactNode } from 'react';
import type { Trials } from '../../src/protocol/resources.js';
import { Fetched } from '../api/resources.js';
import type { Series } from '../chart/chart-spec.js';
import { Chart, type ChartFrame } from '../chart/chart.js';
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
  isOfWholePlasma,
  momentKeys,
  momentOverTime,
  timeFact,
  timeLabel,
} from '../physics/quantities.js';
import { useUrlSelect } from '../url-state/url-state.js';
import { BreakdownNotice, memberSeries } from '../validation/breakdowns.js';
import { useCaseChoice } from '../validation/case-controls.js';
import { ReportLoader } from '../validation/report-loader.js';
import { Members } from './members.js';

const MEMBERS = { name: 'members', color: GREY, style: 'thin' } as const;

/** The members are usually too close to tell apart, so the second chart takes their mean away. */
function SpreadCharts(
  props: ChartFrame & { chosen: ValidationCase; nodes: readonly number[]; comparison: Comparison },
): ReactNode {
  const { chosen, nodes: x, comparison, ...frame } = props;
  const centred = relativeTo(comparison, comparison.mean);
  const { error, band } = comparison;
  const spread = band
    ? { band, error, ...SPREAD_NAMES }
    : { band: error, bandName: SPREAD_NAMES.errorName };
  const seriesOf = ({ mean, members = [] }: Comparison): Series[] => [
    ...memberSeries(chosen, x, members, MEMBERS),
    { name: 'mean', color: ENSEMBLE_COLOR, style: 'line', x, y: mean, ...spread },
  ];
  return (
    <Columns count={2}>
      <Chart {...frame} series={seriesOf(comparison)} legend={[MEMBERS]} />
      <Chart
        {...frame}
        title={`${frame.title}, less the mean`}
        y={{ label: `Δ ${frame.y.label}` }}
        series={[...seriesOf(centred), { ...SOLVER_LOOK, x, y: centred.solver }]}
        legend={[MEMBERS]}
      />
    </Columns>
  );
}

function Spread({ report }: { report: ValidationReport }): ReactNode {
  const { chosen, species, frame, caseSelect, speciesSwitch, timeSlider } = useCaseChoice(report);
  const keys = momentKeys(chosen.moments);
  const [moment, momentSelect] = useUrlSelect('moment', 'Moment', keys, {
    textOf: (key) => describeMoment(key).title,
  });
  const profile = chosen.profiles.find(({ quantity }) => quantity === 'f');
  const controls = (
    <>
      {caseSelect}
      {speciesSwitch}
      {profile && timeSlider}
    </>
  );
  return (
    <Subject of={{ state: chosen.name, species }}>
      <Section title="Spread over momentum" controls={controls}>
        <BreakdownNotice chosen={chosen} />
        {!profile && keys.length > 0 && (
          <Notice>Of this state, the report keeps the moments alone.</Notice>
        )}
        {profile && (
          <Subject of={timeFact(chosen, chosen.times[frame])}>
            <SpreadCharts
              {...describeProfile(profile)}
              id="f"
              title={`Distribution at ${timeLabel(chosen, chosen.times[frame])}`}
              chosen={chosen}
              nodes={profile.x}
              comparison={frameOf(profile, frame)}
            />
          </Subject>
        )}
      </Section>
      {keys.length > 0 && (
        <Section title="Spread over time" controls={momentSelect}>
          <Subject of={{ species: isOfWholePlasma(moment) ? undefined : species }}>
            <SpreadCharts
              {...momentOverTime(chosen, moment)}
              chosen={chosen}
              nodes={chosen.times}
              comparison={chosen.moments[moment]}
            />
          </Subject>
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
        {(report) => report.cases.length > 0 && <Spread report={report} />}
      </ReportLoader>
      {studies.length > 0 && (
        <Section title="Members">
          {studies.map((study) => (
            <Fetched<Trials> key={study.id} path={`studies/${study.id}/trials`}>
              {(content) => <Members content={content} kernel={study.name} />}
            </Fetched>
          ))}
        </Section>
      )}
    </>
  );
}
