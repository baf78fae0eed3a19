import { having, parseOptions } from '@ektlab/base/parse';
import { costOf, type StudyRecord, type TrialRecord, type TrialState } from '@ektlab/tracking';
import type { FrozenTrial, Stopper, Trial } from '@ektlab/tuning';
import { frozenTrials } from '@ektlab/workspace';
import { least } from 'd3-array';
import { z } from 'zod';
import { PROGRAM_WORKER } from '../package-files.js';
import { coordinate, coordinationOptions } from '../pipeline/coordinate.js';
import { runOrReuse } from '../pipeline/resume.js';
import type { RunContext } from '../run/context.js';
import { stopperOf } from '../trials/restore-study.js';
import { searchStep } from '../trials/search-step.js';
import { openProgramStudy, type ProgramStudy } from './program-study.js';
import { runProgramTrial } from './run-trial.js';
import type { Tuning } from './schema.js';

const tuningArguments = z.object({
  tuning: having<Tuning>('command', 'what loadTuning(file) returns'),
});

const tuningOptions = coordinationOptions.omit({ jobWorker: true }).extend({
  /** Goes on with the latest study, or the one of this number, though the program has changed. */
  keepTrials: z.union([z.boolean(), z.int()], 'Give true, or the number of a study').default(false),
});

/** How a search of a user's own program ended. */
export interface TuningResult {
  /** How many trials are in each state. */
  readonly trials: Readonly<Record<TrialState, number>>;
  /** The best complete trial, with its parameters as the program got them. */
  readonly best?: { readonly number: number; readonly value: number; readonly params: unknown };
}

/**
 * A trial must not be stopped at the step that would have been its last. Without `epochs`, the
 * complete trials show which that is, so none is stopped before one is complete.
 */
function stopperFor({ search }: Tuning): Stopper | undefined {
  if (search.epochs !== undefined) return stopperOf({ ...search, epochs: search.epochs });
  const seen = new Set<number>();
  let epochs = 0;
  let stopper: Stopper | undefined;
  return {
    shouldStop(context) {
      for (const trial of context.others) {
        if (trial.state !== 'complete' || seen.has(trial.number)) continue;
        seen.add(trial.number);
        for (const step of Object.keys(trial.intermediate)) epochs = Math.max(epochs, Number(step));
        stopper = stopperOf({ ...search, epochs });
      }
      return stopper?.shouldStop(context) ?? false;
    },
  };
}

/** If all have failed, the program was at fault and not their parameters, so they run again. */
function trialsToRestore(run: RunContext<Tuning>, record: StudyRecord): FrozenTrial[] {
  const trials = frozenTrials(run.store, record.id);
  if (trials.some(({ state }) => state === 'complete' || state === 'pruned')) return trials;
  return trials.map((trial) => ({ ...trial, state: 'running', error: undefined }));
}

async function search(run: RunContext<Tuning>, program: ProgramStudy): Promise<void> {
  const { record } = program;

  async function runTrial(trial: Trial): Promise<TrialRecord> {
    await program.assertUnedited();
    return runProgramTrial(run, record, trial).finally(program.forgetOutputs);
  }

  const remedy = '\nMend the program, and the same command runs them again.';
  const step = searchStep(run, [record], remedy, async () => [
    { record, trials: trialsToRestore(run, record), stopper: stopperFor(run.experiment), runTrial },
  ]);
  await runOrReuse(run, { name: 'search', jobs: [] }, step);
}

function resultOf(run: RunContext<Tuning>, study: StudyRecord): TuningResult {
  const records = run.store.trials(study.id);
  const trials = { complete: 0, pruned: 0, failed: 0, running: 0 };
  for (const { state } of records) trials[state]++;
  const complete = records.flatMap(({ number, state, values, attributes: { configuration } }) =>
    state === 'complete' && values ? { number, value: values[0], params: configuration } : [],
  );
  return { trials, best: least(complete, ({ value }) => costOf(study, value)) };
}

/** Searches a user's program up to the budget, going on from the workspace's earlier trials. */
export async function runTuning(
  tuning: Tuning,
  options: z.input<typeof tuningOptions>,
): Promise<TuningResult> {
  parseOptions('runTuning', tuningArguments, { tuning });
  const parsed = parseOptions('runTuning', tuningOptions, options);
  return coordinate(tuning, ['search'], { ...parsed, jobWorker: PROGRAM_WORKER }, async (run) => {
    const program = await openProgramStudy(run, parsed.keepTrials);
    await search(run, program);
    return resultOf(run, program.record);
  });
}
