import type { ExperimentSummary, ValidationReport } from '@ektlab/runner';
import type { ReactNode } from 'react';
import { Columns, Section } from '../design/layout.js';
import { AllCases, SpeedUpChart } from './all-cases.js';
import { MemberFailures, useCaseChoice } from './case-controls.js';
import { CaseMoments } from './case-moments.js';
import { CaseProfiles, CaseSnapshot } from './case-profiles.js';
import { ChecksPanel } from './checks-panel.js';
import { LateTimeCharts } from './late-times.js';
import { ReportLoader } from './report-loader.js';

function OneCase({ report }: { report: ValidationReport }): ReactNode {
  const { chosen, frame, caseSelect, timeSlider } = useCaseChoice(report.cases);
  return (
    <>
      <Section title="Ensemble against Monte Carlo" controls={caseSelect}>
        <MemberFailures chosen={chosen} />
        <CaseProfiles chosen={chosen} />
      </Section>
      {chosen.profiles.length > 0 && (
        <CaseSnapshot chosen={chosen} frame={frame} timeSlider={timeSlider} />
      )}
      {Object.keys(chosen.moments).length > 0 && <CaseMoments chosen={chosen} />}
      {chosen.late && <LateTimeCharts late={chosen.late} />}
    </>
  );
}

export function ValidationView({ experiment }: { experiment: ExperimentSummary }): ReactNode {
  return (
    <ReportLoader experiment={experiment}>
      {(report) => (
        <>
          {report.cases.length > 0 && <OneCase report={report} />}
          <AllCases cases={report.cases} />
          <Section title="Verdict">
            <Columns count={2}>
              <ChecksPanel verdict={report} />
              <SpeedUpChart report={report} />
            </Columns>
          </Section>
        </>
      )}
    </ReportLoader>
  );
}
