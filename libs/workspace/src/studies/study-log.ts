import { existsSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { InputError, VERSION } from '@ektlab/base';
import type { Lock, Store, StudyRecord, TrialRecord } from '@ektlab/tracking';
import type { Direction, FrozenTrial } from '@ektlab/tuning';
import { lockExperiment, openStore } from '../coordinator.js';
import { assertSameKind } from '../kinds.js';
import { HEARTBEAT_MS } from '../liveness.js';
import { frozenTrials } from './frozen-trials.js';

const RENAMING = 'the option `name`';

/**
 * A library's study as an experiment of a workspace. Such a study is never closed, so it has the
 * experiment's lock only while it is at work.
 */
export class StudyLog {
  readonly #folder: string;
  readonly #store: Store;
  readonly #study: StudyRecord;
  readonly #attempts = new Map<number, TrialRecord>();
  #work?: { lock: Lock; heart: NodeJS.Timeout; since: number; spent: number };
  /** The trials that had finished when it last let go. */
  #finished: number;

  constructor(
    folder: string,
    private readonly name: string,
    directions: readonly Direction[],
    /** The script that the study is named after, unless it was given a name. */
    private readonly script?: string,
  ) {
    this.#folder = resolve(folder);
    this.#store = openStore(this.#folder);
    const lock = lockExperiment(this.#folder, name, RENAMING);
    try {
      this.#study = this.#store.atomically(() => this.#open(directions));
    } finally {
      lock.release();
    }
    this.#finished = this.#store.tally(this.#study.id).finished;
  }

  trials(): FrozenTrial[] {
    return frozenTrials(this.#store, this.#study.id);
  }

  /** Shows the experiment as running, and keeps others from it. */
  hold(): void {
    if (this.#work) return;
    const lock = lockExperiment(this.#folder, this.name, RENAMING);
    const isSame =
      this.#store.experiment(this.name)?.id === this.#study.experimentId &&
      this.#store.study(this.#study.id)?.uuid === this.#study.uuid &&
      this.#store.tally(this.#study.id).finished === this.#finished;
    if (!isSame) {
      lock.release();
      throw new InputError(
        `The study "${this.name}" in ${this.#folder} was changed from elsewhere. Create it again, to go on from there.`,
      );
    }
    const [{ seconds: spent }] = this.#store.stages(this.#study.experimentId);
    const heart = setInterval(() => this.#beatIfAble(), HEARTBEAT_MS).unref();
    this.#work = { lock, heart, since: performance.now(), spent };
    this.#store.updateStage(this.#study.experimentId, 'search', { state: 'running' });
    this.#beatIfAble();
  }

  release(isComplete: boolean): void {
    if (!this.#work) return;
    const { lock, heart } = this.#work;
    this.#work = undefined;
    clearInterval(heart);
    try {
      const { experimentId } = this.#study;
      if (isComplete) this.#store.updateStage(experimentId, 'search', { state: 'complete' });
      this.#store.setHeartbeat(experimentId, null);
    } finally {
      lock.release();
    }
  }

  start({ number, params, distributions, intermediate }: FrozenTrial): void {
    const store = this.#store;
    const studyId = this.#study.id;
    store.atomically(() => {
      const attempt = store.startTrial({ studyId, number, params, distributions, attributes: {} });
      this.#attempts.set(number, attempt);
      store.clearReports(attempt.id);
      for (const [step, value] of Object.entries(intermediate)) {
        store.recordReport(attempt, Number(step), value ?? NaN);
      }
    });
  }

  /** Records a new parameter or, given its step, a report. */
  progress(trial: FrozenTrial, step?: number): void {
    const attempt = this.#attempts.get(trial.number);
    if (!attempt) return;
    if (step === undefined) this.#store.setParams(attempt, trial);
    else this.#store.recordReport(attempt, step, trial.intermediate[step] ?? NaN);
    // A synchronous objective keeps the timer waiting.
    this.#beatIfAble();
  }

  /** `total` is the number of trials that the study is to have. */
  end(trial: FrozenTrial, total: number): void {
    const { number, state, values, intermediate, error = 'The objective gave up.' } = trial;
    if (!this.#attempts.has(number)) this.start(trial);
    const attempt = this.#attempts.get(number);
    if (!attempt || !this.#work || state === 'running') return;
    const { since, spent } = this.#work;
    const epochs = Object.keys(intermediate).map(Number).at(-1);
    const attributes = { epochs, seconds: (Date.now() - attempt.startedAt) / 1000 };
    this.#store.atomically(() => {
      this.#store.finishTrial(
        attempt,
        state === 'failed' ? { state, error } : { state, values, attributes },
      );
      this.#store.updateStage(this.#study.experimentId, 'search', {
        done: this.#finished + 1,
        total,
        seconds: spent + (performance.now() - since) / 1000,
      });
    });
    this.#finished++;
    this.#attempts.delete(number);
  }

  #beatIfAble(): void {
    try {
      this.#store.setHeartbeat(this.#study.experimentId, Date.now());
    } catch {
      // A timer has no caller to tell. The next trial that is written meets the same fault.
    }
  }

  #open(directions: readonly Direction[]): StudyRecord {
    const { name } = this;
    const script = this.script && relative(this.#folder, this.script);
    const config = { kind: 'library', name, directions, script };
    const stored = this.#store.experiment(name);
    assertSameKind(stored, config);
    const before = Object(stored?.config).directions ?? directions;
    if (String(before) !== String(directions)) {
      throw new InputError(
        `The study "${name}" in ${this.#folder} has the direction ${before}, not ${directions}. Change that back, or give another \`name\`.`,
      );
    }
    const owner = Object(stored?.config).script ?? script;
    if (script && owner !== script && existsSync(resolve(this.#folder, owner))) {
      throw new InputError(
        `The study "${name}" in ${this.#folder} is that of ${resolve(this.#folder, owner)}. ` +
          `Give this script's study another \`name\` or, to share those trials, name: '${name}'.`,
      );
    }
    const { id } = this.#store.beginRun({ name, config, version: VERSION }, ['search']);
    this.#store.setHeartbeat(id, null);
    const objectives = directions.map((_, at) => (at === 0 ? 'value' : `value${at + 1}`));
    return this.#store.openStudy({
      experimentId: id,
      stage: 'search',
      name: 'study',
      objectives,
      definition: { objectives, directions },
      fingerprint: directions.join(),
    });
  }
}
