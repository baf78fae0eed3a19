import { callback, knownAs, OPTION, parseOptions } from '@ektlab/base/parse';
import { z } from 'zod';
import type { FrozenTrial } from './frozen-trial.js';
import type { Outcome } from './outcome.js';
import type { Trial } from './trial.js';

/** The function that a study optimises. */
export type Objective = (trial: Trial) => Outcome | Promise<Outcome>;

const optimizeArguments = z.object({ objective: callback<Objective>() });

const optimizeOptions = z.strictObject({
  /** The budget of the whole study, in which earlier and restored trials count. */
  trials: knownAs(z.int().min(0), 'n_trials', 'num_samples', 'max_evals', 'maxTrials').optional(),
  /** No new trial starts after this long. */
  seconds: knownAs(
    z.number().min(0).or(z.literal(Infinity)),
    'timeout',
    'time_budget_s',
  ).optional(),
  /** How many trials an asynchronous objective runs at once. 1 by default. */
  concurrency: knownAs(z.int().min(1), 'n_jobs', 'workers', 'max_concurrent_trials').default(1),
  /** No trial starts after an abort, and one that then throws is left running, to be resumed. */
  signal: OPTION.signal.optional(),
  /** Called with each trial that has ended. */
  onTrial: knownAs(
    callback<(trial: FrozenTrial) => void | Promise<void>>(),
    'callbacks',
  ).optional(),
});

/** The budget and listeners of `Study.optimize`. */
export type OptimizeOptions = z.input<typeof optimizeOptions>;

/** What the loop needs of a study. */
interface AskAndTell {
  readonly trials: readonly FrozenTrial[];
  readonly interrupted: readonly FrozenTrial[];
  readonly exhausted: boolean;
  ask(): Trial;
  resume(number: number): Trial;
  interrupt(trial: Trial): void;
  tell(trial: Trial, outcome: Outcome): FrozenTrial;
}

/** How long a synchronous objective may keep timers and signals waiting, in milliseconds. */
const TURN = 50;

/** The loop of ask and tell behind `Study.optimize`. */
export async function optimize(
  study: AskAndTell,
  objective: Objective,
  options: OptimizeOptions,
): Promise<void> {
  parseOptions('optimize', optimizeArguments, { objective });
  const parsed = parseOptions('optimize', optimizeOptions, options);
  const { trials = Infinity, seconds = Infinity, concurrency, signal, onTrial } = parsed;
  const deadline = performance.now() + 1000 * seconds;
  const running = new Set<Promise<void>>();
  const errors: unknown[] = [];

  function nextTrial(): Trial | undefined {
    if (errors.length > 0 || signal?.aborted) return undefined;
    const [interrupted] = study.interrupted;
    if (interrupted) return study.resume(interrupted.number);
    const isSpent = study.trials.length >= trials || performance.now() >= deadline;
    return isSpent || study.exhausted ? undefined : study.ask();
  }

  async function evaluate(trial: Trial): Promise<void> {
    let ended: FrozenTrial;
    try {
      ended = study.tell(trial, await objective(trial));
    } catch (error) {
      if (signal?.aborted) return study.interrupt(trial);
      errors.push(error);
      const message = error instanceof Error ? error.message : String(error);
      ended = study.tell(trial, { state: 'failed', error: message });
    }
    await onTrial?.(ended);
  }

  for (let yielded = performance.now(); ;) {
    const trial = running.size < concurrency ? nextTrial() : undefined;
    if (trial) {
      const evaluation: Promise<void> = evaluate(trial)
        .catch((error) => void errors.push(error))
        .finally(() => running.delete(evaluation));
      running.add(evaluation);
    } else if (running.size > 0) await Promise.race(running);
    else break;

    if (performance.now() - yielded > TURN) {
      await new Promise((resolve) => setTimeout(resolve));
      yielded = performance.now();
    }
  }
  if (errors.length > 0) throw errors[0];
  signal?.throwIfAborted();
}
