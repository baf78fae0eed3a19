import { join } from 'node:path';
import { rounded, writeAtomically } from '@ektlab/base';
import { hashFile } from '@ektlab/jobs';
import { loadModel, reducedMoments, type Calibration } from '@ektlab/surrogates';
import {
  experimentFolder,
  keptShardsOf,
  partsOfFamily,
  REPORT_VERSION,
  reportFile,
  revisionsOf,
  type StageResults,
  type StoredFile,
  type StoredMember,
  type ValidationReport,
} from '@ektlab/workspace';
import { compareCase, negativeStatesOf } from '../../evolutions/compare.js';
import { observeMemberJob, observeSolverJob, viscosityJob } from '../../evolutions/job.js';
import { observeStarts } from '../../evolutions/observe-starts.js';
import { heldOutExpandingStarts } from '../../evolutions/starts.js';
import type { RunContext } from '../../run/context.js';
import type { EarlierResults, Progress, Stage, Step } from '../../run/stage.js';
import { gridOf, targetsOf } from '../../schema/domain.js';
import { boundsOf } from '../../schema/thresholds.js';
import { publishEnsemble, underFirstName } from '../../training/publish.js';
import { areRefuted, calibrate, calibrationStarts } from './bands.js';
import { cardOf } from './card.js';
import { observeEventJob } from './event-job.js';
import { validateTransport } from './events.js';
import { startsInRange } from './range.js';
import { verdictOf, type EnsembleTraits } from './verdict.js';

/** About how many homogeneous evolutions by the solver take as long as one event. */
const STARTS_PER_EVENT = 15;

/** Nine digits resolve every error that is reported, at half the size. */
async function writeReport(run: RunContext, report: ValidationReport): Promise<StoredFile> {
  const path = reportFile(run.experiment.name);
  const cases = JSON.stringify(report.cases, (_, value) =>
    typeof value === 'number' ? rounded(value, 9) : value,
  );
  await writeAtomically(
    join(run.folder, path),
    JSON.stringify({ ...report, cases: JSON.parse(cases) }),
  );
  return { path, hash: await hashFile(join(run.folder, path)) };
}

function recordArtifacts(
  run: RunContext,
  searches: readonly number[],
  files: readonly StoredFile[],
): void {
  const prefix = `${experimentFolder(run.experiment.name)}/`;
  for (const id of searches) {
    run.store.replaceStudyArtifacts(
      id,
      files.map((file) => ({ ...file, name: file.path.slice(prefix.length) })),
    );
  }
}

/** Judges the ensemble on one set of held-out states, with error bands calibrated on another. */
async function judge(
  run: RunContext,
  members: readonly StoredMember[],
  progress: Progress,
): Promise<{ report: ValidationReport; calibration?: Calibration }> {
  const { experiment } = run;
  const { validation } = experiment;
  const scope = {
    anisotropic: gridOf(experiment).symmetry !== 'isotropic',
    reducedTo: reducedMoments(members[0].elastic.settings.family),
  };
  const fitting = members.length === 1 ? [] : calibrationStarts(run);
  const judging = [
    ...startsInRange(experiment, 'validation', validation.states),
    ...heldOutExpandingStarts(experiment),
  ];
  const { transportEvents = 0 } = validation;
  const starts = fitting.length + judging.length + transportEvents * STARTS_PER_EVENT;
  const total = starts * (members.length + 1);
  const reporter =
    (before: number, count: number) =>
    (fraction: number): void => {
      const done = (before + fraction * count) * (members.length + 1);
      const evolutions = (fitting.length + judging.length) * (members.length + 1);
      const label = `${Math.floor(done + 1e-9)} of ${evolutions} evolutions`;
      progress(done, total, done > evolutions + 1e-9 ? `${transportEvents} events` : label);
    };

  // Past this many breakdowns the verdict is lost, and more evolutions would only take time.
  const { atMost: allowedBreakdowns = Infinity } = boundsOf(
    'failedEvolutions',
    validation.thresholds.failedEvolutions,
  );
  const observed = await observeStarts(run, judging, members, {
    inFull: true,
    allowedBreakdowns,
    onProgress: reporter(0, judging.length),
    onBreakdown: (member, { name }, { failure }) =>
      run.emit({ kind: 'notice', message: `Member ${member} broke down on ${name}. ${failure}` }),
  });
  const broken = observed.flatMap((each) => each.members).filter((each) => 'failure' in each);

  const fitted = await observeStarts(
    run,
    broken.length > allowedBreakdowns ? [] : fitting,
    members,
    {
      inFull: false,
      onProgress: reporter(judging.length, fitting.length),
    },
  );
  const calibration = calibrate(fitted, scope);
  const reportEvents = reporter(
    fitting.length + judging.length,
    transportEvents * STARTS_PER_EVENT,
  );
  const inTransport = transportEvents
    ? await validateTransport(run, members[0], reportEvents)
    : undefined;
  reportEvents(1);

  const cases = observed.map((each) => compareCase(each, calibration));
  const traits: EnsembleTraits = {
    ...scope,
    targets: targetsOf(experiment),
    members: members.length,
    negativeStates: observed.reduce((sum, each) => sum + negativeStatesOf(each), 0),
  };
  const verdict = verdictOf(cases, traits, validation.thresholds, inTransport?.figures);
  return {
    report: {
      version: REPORT_VERSION,
      members: members.length,
      ...verdict,
      cases,
      events: inTransport?.events,
    },
    calibration: areRefuted(verdict, cases) ? undefined : calibration,
  };
}

function validateStep(
  run: RunContext,
  { generate, search, ensemble, refine }: EarlierResults,
): Step<'validate'> {
  const { members } = refine ?? ensemble;
  return {
    inputs: {
      members: underFirstName(run, members),
      validation: run.experiment.validation,
      revisions: revisionsOf(['verdicts', ...partsOfFamily(run.experiment.model.family)]),
      // An earlier stage that runs again writes the ensemble's folder without its card.
      published: run.store
        .stages(run.experimentId)
        .map(({ name, fingerprint }) => name !== 'validate' && fingerprint),
    },
    files: ({ files }) => files,
    async work(progress): Promise<StageResults['validate']> {
      const { report, calibration } = await judge(run, members, progress);
      const shards = [...generate.shards, ...(refine ? keptShardsOf(refine) : [])];
      const first = await loadModel(join(run.folder, members[0].elastic.path));
      const card = cardOf(run.experiment, { shards, report, first });
      const { range: limits } = run.experiment.validation;
      const files = [
        await writeReport(run, report),
        ...(await publishEnsemble(run, members, { calibration, card, limits })),
      ];
      recordArtifacts(run, search.studies, files);
      return { passed: report.passed, outcome: report.outcome, checks: report.checks, files };
    },
  };
}

/** Compares the ensemble with the solver, and gives the verdict. */
export const validateStage: Stage<'validate'> = {
  name: 'validate',
  jobs: [observeSolverJob, observeMemberJob, viscosityJob, observeEventJob],
  async prepare(experiment) {
    // A range that holds too few states is refused before any training.
    if (experiment.validation.range)
      startsInRange(experiment, 'validation', experiment.validation.states);
    return validateStep;
  },
};
