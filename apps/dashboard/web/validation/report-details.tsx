import { splitKey } from '@ektlab/grids/keys';
import type { Check, ValidationCase, ValidationReport } from '@ektlab/workspace';
import { useEffect, useRef, type ReactNode } from 'react';
import { Subject } from '../chart/subject.js';
import { Switch } from '../design/fields.js';
import { Section } from '../design/layout.js';
import { MathText } from '../design/math-text.js';
import { useUrlState } from '../url-state/url-state.js';
import { AllCases } from './all-cases.js';
import { BreakdownNotice } from './breakdowns.js';
import { useCaseChoice, type CaseChoice } from './case-controls.js';
import { CaseMoments } from './case-moments.js';
import { CaseProfiles } from './case-profiles.js';
import { LateTimeCharts } from './late-times.js';
import { TransportChecks } from './transport-checks.js';
import { describeWorst, isOfEvents, leadingCheck } from './worst.js';

/** The parts of the view, and their labels. */
const PARTS = [
  ['moments', 'Moments'],
  ['profiles', 'Distribution and kernels'],
  ['late', 'Late times'],
  ['all', 'All states'],
  ['events', 'Transport'],
] as const;
type Part = (typeof PARTS)[number][0];

const isOfOneState = (part: Part): boolean => part !== 'all' && part !== 'events';

const isOfOneSpecies = (part: Part): boolean => part !== 'late' && part !== 'events';

/** A part is false where the report has nothing for it. */
function contentsOf(
  report: ValidationReport,
  choice: CaseChoice,
  check?: Check,
): Record<Part, ReactNode> {
  const { chosen } = choice;
  const hasLate = chosen.late ?? chosen.failures.some(({ late }) => late?.times.length);
  const { events = [] } = report;
  return {
    moments: Object.keys(chosen.moments).length > 0 && <CaseMoments {...choice} />,
    profiles: chosen.profiles.length > 0 && <CaseProfiles {...choice} />,
    late: hasLate && <LateTimeCharts chosen={chosen} hasQuarks={Boolean(report.nf)} />,
    all: <AllCases report={report} species={choice.species} />,
    events: events.length > 0 && <TransportChecks events={events} first={check?.event} />,
  };
}

/** The part in which a check's worst value can be seen. */
function partShowing(check: Check, { times }: ValidationCase): Part {
  const { name, worst } = check;
  if (isOfEvents(check) || ['errorOverRta', 'barCoverage', 'transportSpeedUp'].includes(name))
    return 'events';
  if (['bandCoverage', 'jackknifeCoverage', 'speedUp'].includes(name)) return 'all';
  if (name === 'kernelError') return 'profiles';
  const isLate = name === 'energyDrift' || (worst?.t ?? 0) > times[times.length - 1];
  if (isLate || name === 'equilibriumDistance') return 'late';
  return splitKey(worst?.quantity ?? '').name === 'f' ? 'profiles' : 'moments';
}

/** The curves of a report with at least one case. They open on the worst of the most urgent check. */
export function ReportDetails({ report }: { report: ValidationReport }): ReactNode {
  const [asked] = useUrlState('check');
  const check = report.checks.find(({ name }) => name === asked) ?? leadingCheck(report.checks);
  const worst = check?.worst;
  const choice = useCaseChoice(report, worst);
  const contents = contentsOf(report, choice, check);
  const options = PARTS.filter(([key]) => contents[key]);
  const usual = check && partShowing(check, report.cases[worst?.case ?? 0]);
  const [wanted, setPart] = useUrlState('part', usual);
  const [part] = options.find(([key]) => key === wanted) ?? options[0];
  // A state without any curve has no part of its own, and must still be chosen and explained.
  const isOfCase = isOfOneState(part) || !isOfOneState(options[0][0]);

  const subject = {
    state: isOfOneState(part) ? choice.chosen.name : undefined,
    species: isOfOneSpecies(part) ? choice.species : undefined,
  };

  const top = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (asked) top.current?.scrollIntoView();
  }, [asked]);

  const controls = (
    <>
      {isOfCase && choice.caseSelect}
      {isOfOneSpecies(part) && choice.speciesSwitch}
      <Switch label="Curves" value={part} options={options} onChange={setPart} />
    </>
  );
  return (
    <div ref={top}>
      <Section title="Ensemble against Monte Carlo" controls={controls}>
        {isOfCase && worst?.state === choice.chosen.name && (
          <p className="muted">
            {check?.label}: worst at <MathText text={describeWorst(worst, Boolean(report.nf))} />.
          </p>
        )}
        {isOfCase && <BreakdownNotice chosen={choice.chosen} />}
        <Subject of={subject}>{contents[part]}</Subject>
      </Section>
    </div>
  );
}
