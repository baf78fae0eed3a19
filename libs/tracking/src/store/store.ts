import { randomUUID } from 'node:crypto';
import { namingFile, type Database } from './database.js';
import { openForWriting } from './open-for-writing.js';
import { Housekeeping } from './housekeeping.js';
import { Outbox, type Destination } from './outbox.js';
import type {
  ArtifactRecord,
  EnsembleRecord,
  EpochRecord,
  ExperimentRecord,
  JobRecord,
  StageRecord,
  StudyRecord,
  TrialRecord,
} from './records.js';
import { StoreReader } from './store-reader.js';

type NewExperiment = Pick<ExperimentRecord, 'name' | 'version'> & { readonly config: object };
type NewStudy = Pick<
  StudyRecord,
  'experimentId' | 'stage' | 'name' | 'fingerprint' | 'objectives'
> & {
  readonly definition: object;
};
type NewTrial = Pick<TrialRecord, 'studyId' | 'number'> &
  Record<'params' | 'distributions' | 'attributes', object>;
/** One attempt at a trial. Once it is over or superseded, writes in its name change nothing. */
type Attempt = Pick<TrialRecord, 'id' | 'attempt'>;
type TrialOutcome =
  | { state: 'complete' | 'pruned'; values: readonly number[] | null; attributes?: object }
  | { state: 'failed'; error: string };

/** The error of a trial that failed through no fault of its own. It is stored, so it never changes. */
export const ABANDONED = 'The experiment changed before this trial had finished.';

/** A log keeps about this many of its last characters. */
const LOG_LENGTH = 100_000;

const IS_LIVE = `id = :id AND attempt = :attempt AND state = 'running'`;

function found<T>(record: T | undefined): T {
  if (record === undefined)
    throw new Error('The store has lost a record that it has just written.');
  return record;
}

/** The run store, opened for writing; it is created or migrated as needed. */
export class Store extends StoreReader {
  readonly #database: Database;

  constructor(path: string) {
    super(path);
    this.#database = namingFile(path, () => openForWriting(path));
  }

  protected override connection(): Database {
    return this.#database;
  }

  #write(sql: string, parameters: object): boolean {
    return this.using(sql, (statement) => statement.run(parameters).changes > 0);
  }

  /** Runs `work` so that a crash leaves all of its writes or none. */
  atomically<T>(work: () => T): T {
    return namingFile(this.path, () => this.#database.transaction(work).immediate());
  }

  /** Records a run of an experiment with these stages, keeping what earlier runs have done. */
  beginRun(experiment: NewExperiment, stages: readonly string[]): ExperimentRecord {
    const row = { ...experiment, config: JSON.stringify(experiment.config), now: Date.now() };
    return this.atomically(() => {
      this.#write(
        `INSERT INTO experiments (name, config, version, createdAt, heartbeatAt)
         VALUES (:name, :config, :version, :now, :now)
         ON CONFLICT (name) DO UPDATE SET config = :config, version = :version, heartbeatAt = :now`,
        row,
      );
      const record = found(this.experiment(experiment.name));
      const { id } = record;
      this.#write(
        `INSERT INTO runs (experimentId, config, version, startedAt) VALUES (:id, :config, :version, :now)`,
        { ...row, id },
      );
      this.#write(
        'DELETE FROM stages WHERE experimentId = :id AND name NOT IN (SELECT value FROM json_each(:names))',
        { id, names: JSON.stringify(stages) },
      );
      stages.forEach((name, position) =>
        this.#write(
          `INSERT INTO stages (experimentId, name, position) VALUES (:id, :name, :position)
           ON CONFLICT DO UPDATE SET position = :position`,
          { id, name, position },
        ),
      );
      return record;
    });
  }

  setHeartbeat(experimentId: number, time: number | null): void {
    this.#write('UPDATE experiments SET heartbeatAt = :time WHERE id = :experimentId', {
      experimentId,
      time,
    });
  }

  updateStage(
    experimentId: number,
    name: string,
    change: Partial<Omit<StageRecord, 'name' | 'result'>> & { result?: unknown },
  ): void {
    const row = 'result' in change ? { ...change, result: JSON.stringify(change.result) } : change;
    const columns = Object.keys(row).map((column) => `${column} = :${column}`);
    this.#write(
      `UPDATE stages SET ${columns.join(', ')} WHERE experimentId = :experimentId AND name = :name`,
      { ...row, experimentId, name },
    );
  }

  /** Finds or creates the study with this fingerprint, which supersedes the others of its name. */
  openStudy(study: NewStudy): StudyRecord {
    const row = {
      ...study,
      objectives: JSON.stringify(study.objectives),
      definition: JSON.stringify(study.definition),
    };
    return this.atomically(() => {
      this.#write(
        `INSERT INTO studies (uuid, experimentId, stage, name, fingerprint, objectives, definition, current, createdAt)
         VALUES (:uuid, :experimentId, :stage, :name, :fingerprint, :objectives, :definition, 1, :now)
         ON CONFLICT DO NOTHING`,
        { ...row, uuid: randomUUID(), now: Date.now() },
      );
      this.#write(
        `UPDATE studies SET current = (fingerprint = :fingerprint)
         WHERE experimentId = :experimentId AND stage = :stage AND name = :name`,
        row,
      );
      return found(
        this.studies(study.experimentId).find(
          ({ stage, name, current }) => current && stage === study.stage && name === study.name,
        ),
      );
    });
  }

  setStudyFingerprint(id: number, fingerprint: string): void {
    this.#write('UPDATE studies SET fingerprint = :fingerprint WHERE id = :id', {
      id,
      fingerprint,
    });
  }

  /** Supersedes a stage's studies, apart from those in `keep`, and fails their running trials. */
  retireStudies(experimentId: number, stage: string, keep: readonly number[]): void {
    this.atomically(() => {
      for (const study of this.studies(experimentId)) {
        if (study.stage !== stage || keep.includes(study.id)) continue;
        this.#write('UPDATE studies SET current = 0 WHERE id = :id', { id: study.id });
        this.abandonTrials(study.id);
      }
    });
  }

  /** Fails a study's running trials, with the error `ABANDONED`. */
  abandonTrials(studyId: number): void {
    this.#write(
      `UPDATE trials SET state = 'failed', finishedAt = :now, error = :error
       WHERE state = 'running' AND studyId = :studyId`,
      { studyId, error: ABANDONED, now: Date.now() },
    );
  }

  /** Starts a trial. One that has this number already starts again, as its next attempt. */
  startTrial(trial: NewTrial): TrialRecord {
    const row = {
      ...trial,
      params: JSON.stringify(trial.params),
      distributions: JSON.stringify(trial.distributions),
      attributes: JSON.stringify(trial.attributes),
      now: Date.now(),
    };
    const id = this.using(
      `INSERT INTO trials (studyId, number, params, distributions, attributes, startedAt)
       VALUES (:studyId, :number, :params, :distributions, :attributes, :now)
       ON CONFLICT DO UPDATE SET attempt = attempt + 1, state = 'running', objectiveValues = 'null',
         error = NULL, resumedAt = :now, finishedAt = NULL
       RETURNING id`,
      (statement) => Number(statement.pluck().all(row)[0]),
    );
    return found(this.trial(id));
  }

  /** For a trial that draws its parameters as it goes. */
  setParams({ id, attempt }: Attempt, drawn: Pick<NewTrial, 'params' | 'distributions'>): void {
    this.#write(
      `UPDATE trials SET params = :params, distributions = :distributions WHERE ${IS_LIVE}`,
      {
        id,
        attempt,
        params: JSON.stringify(drawn.params),
        distributions: JSON.stringify(drawn.distributions),
      },
    );
  }

  /** Records a value of a user's own objective. It stands where a network has its validation loss. */
  recordReport(trial: Attempt, step: number, value: number): boolean {
    const unused = { trainLoss: NaN, sparsity: 0, learningRate: 0 };
    return this.recordEpoch(trial, { epoch: step, validationLoss: value, ...unused });
  }

  /** Forgets what earlier attempts at a trial reported. */
  clearReports(trialId: number): void {
    this.#write('DELETE FROM epochs WHERE trialId = :trialId', { trialId });
  }

  /** Records an epoch, in place of this and any later one that an earlier attempt left. */
  recordEpoch({ id, attempt }: Attempt, record: EpochRecord): boolean {
    const row = { ...record, comparableTrainLoss: record.comparableTrainLoss ?? null, id, attempt };
    const live = `EXISTS (SELECT 1 FROM trials WHERE ${IS_LIVE})`;
    return this.atomically(() => {
      this.#write(`DELETE FROM epochs WHERE trialId = :id AND epoch >= :epoch AND ${live}`, row);
      return this.#write(
        `INSERT INTO epochs SELECT :id, :epoch, :trainLoss, :validationLoss, :sparsity, :learningRate,
           :comparableTrainLoss WHERE ${live}`,
        row,
      );
    });
  }

  /** Adds to a trial's log, whatever its state. `text` brings its own line ends. */
  appendLog(trialId: number, text: string): void {
    if (text === '') return;
    const row = { trialId, text: text.slice(-LOG_LENGTH), length: text.length, LOG_LENGTH };
    const reach = '(SELECT ifnull(max(reach), 0) FROM logs WHERE trialId = :trialId)';
    this.atomically(() => {
      this.#write(`INSERT INTO logs VALUES (:trialId, ${reach} + :length, :text)`, row);
      this.#write(
        `DELETE FROM logs WHERE trialId = :trialId AND reach <= ${reach} - :LOG_LENGTH`,
        row,
      );
    });
  }

  /** Returns false if the result came too late. A value that is not finite fails the trial. */
  finishTrial(trial: Attempt, outcome: TrialOutcome): boolean {
    const failed = outcome.state === 'failed';
    if (!failed && outcome.values && !outcome.values.every(Number.isFinite)) {
      return this.finishTrial(trial, {
        state: 'failed',
        error: `Its value is ${outcome.values.join(', ')}.`,
      });
    }
    return this.#write(
      `UPDATE trials SET state = :state, objectiveValues = :values, error = :error, finishedAt = :now,
         attributes = json_patch(attributes, :attributes)
       WHERE ${IS_LIVE}`,
      {
        id: trial.id,
        attempt: trial.attempt,
        state: outcome.state,
        values: JSON.stringify(failed ? null : outcome.values),
        attributes: JSON.stringify(failed ? {} : (outcome.attributes ?? {})),
        error: failed ? outcome.error : null,
        now: Date.now(),
      },
    );
  }

  recordArtifact(artifact: ArtifactRecord): void {
    this.#write(
      'INSERT OR REPLACE INTO artifacts VALUES (:studyId, :trialId, :name, :path, :hash)',
      artifact,
    );
  }

  /** Makes these the files of the study itself; its trials keep theirs. */
  replaceStudyArtifacts(
    studyId: number,
    artifacts: readonly Pick<ArtifactRecord, 'name' | 'path' | 'hash'>[],
  ): void {
    this.atomically(() => {
      this.#write('DELETE FROM artifacts WHERE studyId = :studyId AND trialId IS NULL', {
        studyId,
      });
      for (const artifact of artifacts)
        this.recordArtifact({ ...artifact, studyId, trialId: null });
    });
  }

  recordJob(fingerprint: string, job: { value: unknown; files: JobRecord['files'] }): void {
    this.#write('INSERT OR REPLACE INTO jobs VALUES (:fingerprint, :value, :files)', {
      fingerprint,
      value: JSON.stringify(job.value ?? null),
      files: JSON.stringify(job.files),
    });
  }

  recordEnsemble(ensemble: Omit<EnsembleRecord, 'verdict'> & { verdict: object | null }): void {
    this.#write(
      `INSERT OR REPLACE INTO ensembles
       VALUES (:experimentId, :number, :fingerprint, :members, :config, :verdict, :createdAt)`,
      {
        ...ensemble,
        config: JSON.stringify(ensemble.config),
        verdict: JSON.stringify(ensemble.verdict),
      },
    );
  }

  housekeeping(experimentId: number): Housekeeping {
    return new Housekeeping((sql, parameters) => this.#write(sql, parameters), experimentId);
  }

  /** What an experiment has yet to send to a destination, which becomes its latest one. */
  openOutbox(experimentId: number, destination: Destination): Outbox {
    return new Outbox((sql, work) => this.using(sql, work), experimentId, destination);
  }

  /** Where the experiment was last sent, or meant to be. */
  lastDestination(experimentId: number): Destination | undefined {
    return this.select<Destination>(
      'SELECT address, name FROM destinations WHERE experimentId = ? ORDER BY usedAt DESC, id DESC',
      [experimentId],
    )[0];
  }

  override close(): void {
    this.#database.close();
  }
}
