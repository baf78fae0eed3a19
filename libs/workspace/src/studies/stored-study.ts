import { parse } from 'node:path';
import { knownAs, parseOptions } from '@ektlab/base/parse';
import {
  Study,
  studyOptions,
  type FrozenTrial,
  type Objective,
  type OptimizeOptions,
  type Outcome,
  type StudyOptions as OptionsInMemory,
  type Trial,
} from '@ektlab/tuning';
import { z } from 'zod';
import { EXPERIMENT_NAME } from '../layout.js';
import { StudyLog } from './study-log.js';

const FOLDER = "Give a folder, such as 'ektlab-runs'";
const folder = z.string(FOLDER).regex(/^(?!\w+:\/\/)./, FOLDER);
const studyName = z.string().normalize('NFC').regex(EXPERIMENT_NAME.pattern, EXPERIMENT_NAME.hint);

const storedStudyOptions = studyOptions.extend({
  /** The folder of a workspace that keeps every trial. A study that is there already goes on. */
  workspace: knownAs(folder, 'storage', 'storage_path', 'load_if_exists').optional(),
  /** Its name in the workspace; by default that of the script. */
  name: knownAs(studyName, 'study_name').optional(),
});

/** The options of `createStudy`. */
export type StudyOptions = z.input<typeof storedStudyOptions>;

/** A study that writes all that happens to it into a workspace. */
class StoredStudy extends Study {
  #optimizations = 0;
  #budget = 0;

  constructor(
    options: OptionsInMemory,
    private readonly log: StudyLog,
  ) {
    const stored = log.trials();
    const numbers = new Set(stored.map(({ number }) => number));
    const given = options.trials?.filter(({ number }) => !numbers.has(number)) ?? [];
    super({ ...options, trials: [...stored, ...given] });
    if (given.length === 0) return;
    this.#holding(() => {
      for (const trial of this.trials.filter(({ number }) => !numbers.has(number))) {
        log.end(trial, this.trials.length);
      }
    });
  }

  override ask(): Trial {
    return this.#starting(() => super.ask());
  }

  override resume(...given: Parameters<Study['resume']>): Trial {
    return this.#starting(() => super.resume(...given));
  }

  override interrupt(trial: Trial): void {
    this.#holding(() => super.interrupt(trial));
  }

  override tell(trial: Trial | number, outcome: Outcome): FrozenTrial {
    const number = typeof trial === 'number' ? trial : trial.number;
    const before = this.trials.findLast((each) => each.number === number)?.state;
    return this.#holding(() => {
      const ended = super.tell(trial, outcome);
      if (ended.state !== before) this.log.end(ended, Math.max(this.#budget, this.trials.length));
      return ended;
    });
  }

  override async optimize(objective: Objective, options: OptimizeOptions): Promise<void> {
    this.log.hold();
    this.#optimizations++;
    this.#budget = Number(options?.trials) || 0;
    try {
      await super.optimize(objective, options);
    } finally {
      this.#optimizations--;
      this.#releaseIfIdle();
    }
  }

  protected override noteProgress(trial: FrozenTrial, step?: number): void {
    this.log.progress(trial, step);
  }

  #starting(start: () => Trial): Trial {
    return this.#holding(() => {
      const trial = start();
      this.log.start(trial.freeze());
      return trial;
    });
  }

  #holding<T>(work: () => T): T {
    this.log.hold();
    try {
      return work();
    } finally {
      this.#releaseIfIdle();
    }
  }

  #releaseIfIdle(): void {
    if (this.#optimizations > 0) return;
    const running = this.trials.filter(({ state }) => state === 'running').length;
    if (running === this.interrupted.length) this.log.release(running === 0);
  }
}

function nameOfScript(): string {
  return studyName.safeParse(parse(process.argv[1] ?? '').name).data ?? 'study';
}

/** A new search. With `workspace` it is kept there, for the commands and the dashboard, and resumes. */
export function createStudy(options: StudyOptions = {}): Study {
  const { workspace, name, ...own } = parseOptions('createStudy', storedStudyOptions, options);
  // This also refuses bad trials before anything is written.
  const inMemory = new Study(own);
  if (workspace === undefined) return inMemory;
  const script = name === undefined ? process.argv[1] : undefined;
  return new StoredStudy(
    own,
    new StudyLog(workspace, name ?? nameOfScript(), inMemory.directions, script),
  );
}
