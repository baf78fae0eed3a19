import type { Check, ValidationCase, ValidationReport } from '@ektlab/workspace';
import { useEffect, useRef, type ReactNode } from 'react';
import { Subject } from '../chart/subject.js';
import { Switch } from '../design/fields.js';
import { Section } from '../design/layout.js';
import { MathText } from '../design/math-text.js';
import { useUrlState } from '../url-state/url-state.js';
import { AllCases, Attractor } from './all-cases.js';
import { BreakdownNotice } from './breakdowns.js';
import { useCaseChoice, type CaseChoice } from './case-controls.js';
import { CaseMoments } from './case-moments.js';
import { CaseProfiles, CaseSnapshot } from './case-profiles.js';
import { LateTimeCharts } from './late-times.js';
import { TransportChecks } from './transport-checks.js';
import { describeWorst, isOfEvents, leadingCheck } from './worst.js';

interface Part {
  readonly key: string;
  readonly label: string;
  /** Whether it shows the chosen state alone. */
  readonly ofCase: boolean;
  /** False where the report has nothing for it. */
  readonly content: ReactNode;
}

function partsOf(
  report: ValidationReport,
  { chosen, frame, timeSlider }: CaseChoice,
  check?: Check,
): Part[] {
  const { moments, profiles, late, failures } = chosen;
  const parts: Part[] = [
    {
      key: 'moments',
      label: 'Moments',
      ofCase: true,
      content: Object.keys(moments).length > 0 && (
        <CaseMoments chosen={chosen}>
          {moments.wTilde && <Attractor cases={[chosen]} />}
        </CaseMoments>
      ),
    },
    {
      key: 'profiles',
      label: 'Distribution and kernels',
      ofCase: true,
      content: profiles.length > 0 && (
        <>
          <CaseSnapshot chosen={chosen} frame={frame} timeSlider={timeSlider} />
          <CaseProfiles chosen={chosen} />
        </>
      ),
    },
    {
      key: 'late',
      label: 'Late times',
      ofCase: true,
      content: (late ?? failures.some((failure) => failure.late?.times.length)) && (
        <LateTimeCharts chosen={chosen} />
      ),
    },
    { key: 'all', label: 'All states', ofCase: false, content: <AllCases report={report} /> },
    {
      key: 'events',
      label: 'Transport',
      ofCase: false,
      content: !!report.events?.length && (
        <TransportChecks events={report.events} first={check?.event} />
      ),
    },
  ];
  return parts.filter(({ content }) => content);
}

/** The part in which a check's worst value can be seen. */
function partShowing(check: Check, { times }: ValidationCase): string {
  const { name, worst } = check;
  if (isOfEvents(check) || name === 'transportSpeedUp') return 'events';
  if (['bandCoverage', 'jackknifeCoverage', 'speedUp'].includes(name)) return 'all';
  if (name === 'kernelError') return 'profiles';
  const isLate = name === 'energyDrift' || (worst?.t ?? 0) > times[times.length - 1];
  return isLate || name === 'equilibriumDistance'
    ? 'late'
    : worst?.quantity === 'f'
      ? 'profiles'
      : 'moments';
}

/** The curves of a report with at least one case. They open on the worst of the most urgent check. */
export function ReportDetails({ report }: { report: ValidationReport }): ReactNode {
  const [asked] = useUrlState('check');
  const check = report.checks.find(({ name }) => name === asked) ?? leadingCheck(report.checks);
  const worst = check?.worst;
  const choice = useCaseChoice(report.cases, worst);
  const parts = partsOf(report, choice, check);
  const [wanted, setPart] = useUrlState(
    'part',
    check && partShowing(check, report.cases[worst?.case ?? 0]),
  );
  const part = parts.find(({ key }) => key === wanted) ?? parts[0];
  // A state without any curve has no part of its own, and must still be chosen and explained.
  const isOfCase = part.ofCase || !parts[0].ofCase;

  const top = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (asked) top.current?.scrollIntoView();
  }, [asked]);

  const options = parts.map(({ key, label }) => [key, label] as const);
  const controls = (
    <>
      {isOfCase && choice.caseSelect}
      <Switch label="Curves" value={part.key} options={options} onChange={setPart} />
    </>
  );
  return (
    <div ref={top}>
      <Section title="Ensemble against Monte Carlo" controls={controls}>
        {isOfCase && worst?.state === choice.chosen.name && (
          <p className="muted">
            {check?.label}: worst at <MathText text={describeWorst(worst)} />.
          </p>
        )}
        {isOfCase && <BreakdownNotice chosen={choice.chosen} />}
        <Subject of={{ state: part.ofCase ? choice.chosen.name : undefined }}>
          {part.content}
        </Subject>
      </Section>
    </div>
  );
}
