import { InputError } from '@ektlab/base';
import { parseOptions, shownValue } from '@ektlab/base/parse';
import { z } from 'zod';
import { isCovered } from './coverage.js';
import { keepCurve } from './curve.js';
import { describe, type Distribution } from './distribution.js';
import { hasResult, type Direction, type FrozenTrial, type Params } from './frozen-trial.js';
import { optimize, type Objective, type OptimizeOptions } from './optimize.js';
import { endingOf, type Outcome } from './outcome.js';
import { paretoFront } from './pareto.js';
import { restoreTrials } from './restore.js';
import { tpe } from './samplers/tpe.js';
import { directionsOf, studyOptions, type StudyOptions } from './study-options.js';
import { Trial, type TrialHost } from './trial.js';

const resumeOptions = z.strictObject({ afterStep: z.number().or(z.literal(Infinity)).default(-1) });

/** A search: its trials so far, and the means to choose the next. */
export class Study {
  readonly directions: readonly Direction[];
  private readonly records: FrozenTrial[];
  private readonly host: TrialHost;
  private readonly queue: Params[] = [];
  /** The run of each trial whose result is awaited, by number. */
  private readonly awaited = new Map<number, Trial>();
  /** The distributions that the restored trials had for each parameter, in words. */
  private readonly restoredSpace = new Map<string, Set<string>>();

  constructor(options: StudyOptions) {
    this.directions = directionsOf(options);
    this.records = restoreTrials(options.trials ?? [], this.directions.length);
    this.records.forEach(keepCurve);
    for (const { distributions } of options.allowSpaceChange ? [] : this.records) {
      for (const [name, distribution] of Object.entries(distributions)) {
        const known = this.restoredSpace.get(name) ?? new Set();
        this.restoredSpace.set(name, known.add(describe(distribution)));
      }
    }
    this.host = {
      directions: this.directions,
      sampler: options.sampler ?? tpe(),
      stopper: options.stopper,
      othersOf: (record) => this.records.filter(({ number }) => number !== record.number),
      isAwaited: (trial) => this.awaited.get(trial.number) === trial,
      assertSameSpace: (name, distribution) => this.assertSameSpace(name, distribution),
      noteProgress: (record, step) => this.noteProgress?.(record, step),
    };
  }

  /** Every trial, in order of number. Read them, but do not change them. */
  get trials(): readonly FrozenTrial[] {
    return this.records;
  }

  /** The best complete trial, by the first objective. It throws if there is none. */
  get best(): FrozenTrial & { value: number } {
    const [best] = this.paretoFront.filter(hasResult);
    if (!best) throw new Error('No trial is complete, so none is the best.');
    return { ...best, value: best.values[0] };
  }

  get paretoFront(): FrozenTrial[] {
    return paretoFront(this.records, this.directions);
  }

  /** The trials that are `running` with nobody to run them, as after a restore. */
  get interrupted(): FrozenTrial[] {
    return this.records.filter((x) => x.state === 'running' && !this.awaited.has(x.number));
  }

  /** Whether a grid has no point left, and nothing is queued. Other samplers never run out. */
  get exhausted(): boolean {
    const { sampler } = this.host;
    const reach = sampler.discretize?.bind(sampler);
    return reach !== undefined && this.queue.length === 0 && isCovered(this.records, reach);
  }

  /**
   * Has a coming trial take these values; the sampler gives any that are left out. It does nothing
   * if a trial has had them, so a script that is run again does not repeat them.
   */
  enqueue(params: Params): void {
    if (typeof params !== 'object' || params === null || Array.isArray(params)) {
      throw new InputError(`enqueue was given ${shownValue(params)}. Give one object of values.`);
    }
    const entries = Object.entries(params);
    const hasThem = (other: Params): boolean => entries.every(([name, x]) => other[name] === x);
    if (!this.records.some((trial) => hasThem(trial.params))) this.queue.push({ ...params });
  }

  /** Starts a new trial. */
  ask(): Trial {
    const record: FrozenTrial = {
      number: (this.records.at(-1)?.number ?? -1) + 1,
      state: 'running',
      params: {},
      distributions: {},
      values: null,
      intermediate: {},
    };
    this.records.push(record);
    return this.start(record, this.queue.shift());
  }

  /**
   * Takes up a running trial again, with its number and params. Its reports after `afterStep`
   * (by default, all) are dropped, and any earlier run of it is no longer heard.
   */
  resume(number: number, options: z.input<typeof resumeOptions> = {}): Trial {
    const { afterStep } = parseOptions('resume', resumeOptions, options);
    const record = this.recordOf(number);
    if (record.state !== 'running') {
      throw new InputError(`Trial ${number} is ${record.state}. Only a running one can resume.`);
    }
    const kept = Object.entries(record.intermediate).filter(([step]) => Number(step) <= afterStep);
    record.intermediate = Object.fromEntries(kept);
    return this.start(record);
  }

  /** Stops waiting for this run of a trial, which stays `running` until it is resumed. */
  interrupt(trial: Trial): void {
    if (this.host.isAwaited(trial)) this.awaited.delete(trial.number);
  }

  /**
   * Ends a trial, and gives a copy of its record. A value that is not finite fails it.
   * A result for a trial that has ended, or has since been resumed, changes nothing.
   */
  tell(trial: Trial | number, outcome: Outcome): FrozenTrial {
    const record = this.recordOf(typeof trial === 'number' ? trial : trial.number);
    if (typeof trial === 'number' ? record.state === 'running' : this.host.isAwaited(trial)) {
      Object.assign(record, endingOf(outcome, record, this.directions.length));
      this.awaited.delete(record.number);
    }
    return structuredClone(record);
  }

  /**
   * Finishes the interrupted trials, then runs new ones until a budget is spent. If the objective
   * throws, its trial fails, those under way finish, and the error is thrown on.
   */
  async optimize(objective: Objective, options: OptimizeOptions): Promise<void> {
    return optimize(this, objective, options);
  }

  /** For a study that stores its trials: one has drawn a parameter, or has reported a step. */
  protected noteProgress?(trial: FrozenTrial, step?: number): void;

  private start(record: FrozenTrial, queued?: Params): Trial {
    keepCurve(record);
    const trial = new Trial(this.host, record, queued);
    this.awaited.set(record.number, trial);
    return trial;
  }

  private recordOf(number: number): FrozenTrial {
    const record = this.records.findLast((trial) => trial.number === number);
    if (!record) throw new InputError(`This study has no trial ${number}.`);
    return record;
  }

  private assertSameSpace(name: string, distribution: Distribution): void {
    const known = this.restoredSpace.get(name);
    if (!known || known.has(describe(distribution))) return;
    throw new InputError(
      `"${name}" is now ${describe(distribution)}, but was ${[...known][0]} in the restored trials. Start a new study, or set allowSpaceChange.`,
    );
  }
}

export function createStudy(options: StudyOptions = {}): Study {
  return new Study(parseOptions('createStudy', studyOptions, options));
}
