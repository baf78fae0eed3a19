import { randomUUID } from 'node:crypto';
import { namingFile, type Database } from './driver.js';
import { openForWriting } from './open-for-writing.js';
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
import { json, listOf, Query, runnerOn, sql, type Run } from './sql.js';
import { StoreReader, TRIAL_COLUMNS } from './store-reader.js';

type NewExperiment = Pick<ExperimentRecord, 'name' | 'version'> & { readonly config: object };
type NewStudy = Omit<StudyRecord, 'id' | 'uuid' | 'definition' | 'current' | 'createdAt'>;
type Drawn = Record<'params' | 'distributions', object>;
type NewTrial = Pick<TrialRecord, 'studyId' | 'number'> & Drawn & { attributes: object };
/** One attempt at a trial. Once it is over or superseded, writes in its name change nothing. */
type Attempt = Pick<TrialRecord, 'id' | 'attempt'>;
type TrialOutcome =
  | { state: 'complete' | 'pruned'; values: readonly number[] | null; attributes?: object }
  | { state: 'failed'; error: string };

/** The error of a trial that failed through no fault of its own. It is stored, so it never changes. */
export const ABANDONED = 'The experiment changed before this trial had finished.';

/** A log keeps about this many of its last characters. */
const LOG_LENGTH = 100_000;

function isLive({ id, attempt }: Attempt): Query {
  return sql`id = ${id} AND attempt = ${attempt} AND state = 'running'`;
}

/** The run store, opened for writing; it is created or migrated as needed. */
export class Store extends StoreReader {
  readonly #database: Database;
  readonly #run: Run;

  constructor(path: string) {
    super(path);
    this.#database = namingFile(path, () => openForWriting(path));
    this.#run = runnerOn(this.#database);
  }

  protected override connection(): Run {
    return this.#run;
  }

  /** Runs `work` so that a crash leaves all of its writes or none. */
  atomically<T>(work: () => T): T {
    return namingFile(this.path, () => this.#database.transaction(work).immediate());
  }

  /** Records a run of an experiment with these stages, keeping what earlier runs have done. */
  beginRun({ name, config, version }: NewExperiment, stages: readonly string[]): ExperimentRecord {
    const [text, now] = [json(config), Date.now()];
    return this.atomically(() => {
      const [record] = this.run<ExperimentRecord>(sql`
        INSERT INTO experiments (name, config, version, createdAt, heartbeatAt)
        VALUES (${name}, ${text}, ${version}, ${now}, ${now})
        ON CONFLICT (name) DO UPDATE SET config = ${text}, version = ${version}, heartbeatAt = ${now}
        RETURNING *`);
      const { id } = record;
      this.run(sql`INSERT INTO runs (experimentId, config, version, startedAt)
        VALUES (${id}, ${text}, ${version}, ${now})`);
      this.run(
        sql`DELETE FROM stages WHERE experimentId = ${id} AND name NOT IN ${listOf(stages)}`,
      );
      for (const [position, stage] of stages.entries()) {
        this.run(sql`INSERT INTO stages (experimentId, name, position)
          VALUES (${id}, ${stage}, ${position}) ON CONFLICT DO UPDATE SET position = ${position}`);
      }
      return record;
    });
  }

  setHeartbeat(experimentId: number, time: number | null): void {
    this.run(sql`UPDATE experiments SET heartbeatAt = ${time} WHERE id = ${experimentId}`);
  }

  setNote(experimentId: number, note: string): void {
    this.run(sql`UPDATE experiments SET note = ${note} WHERE id = ${experimentId}`);
  }

  /** `config` has the new name in it. Every stored path follows the experiment's folder. */
  rename(id: number, name: string, config: unknown, folder: Record<'from' | 'to', string>): void {
    const { from, to } = folder;
    this.atomically(() => {
      this.run(sql`UPDATE experiments
        SET firstName = ifnull(firstName, name), name = ${name}, config = ${json(config)}
        WHERE id = ${id}`);
      this.run(sql`UPDATE artifacts SET path = ${to} || substr(path, length(${from}) + 1)
        WHERE studyId IN (SELECT id FROM studies WHERE experimentId = ${id})
          AND instr(path, ${`${from}/`}) = 1`);
    });
  }

  /** `jobs` are the fingerprints of finished jobs whose files go with the experiment. */
  delete(experimentId: number, jobs: readonly string[]): void {
    const own = sql`experimentId = ${experimentId}`;
    const ofStudies = sql`studyId IN (SELECT id FROM studies WHERE ${own})`;
    // Each table comes before those that it refers to.
    const parts: [tables: string[], condition: Query][] = [
      [['epochs', 'logs'], sql`trialId IN (SELECT id FROM trials WHERE ${ofStudies})`],
      [['receipts', 'artifacts', 'trials'], ofStudies],
      [['studies', 'destinations', 'ensembles', 'stages', 'runs'], own],
      [['experiments'], sql`id = ${experimentId}`],
      [['jobs'], sql`fingerprint IN ${listOf(jobs)}`],
    ];
    this.atomically(() => {
      for (const [tables, condition] of parts) {
        for (const name of tables) this.run(sql`DELETE FROM ${new Query(name)} WHERE ${condition}`);
      }
    });
  }

  updateStage(
    experimentId: number,
    name: string,
    change: Partial<Omit<StageRecord, 'name' | 'result'>> & { result?: unknown },
  ): void {
    const row = 'result' in change ? { ...change, result: json(change.result) } : change;
    const columns = Object.keys(row).map((column) => `${column} = ?`);
    this.run(sql`UPDATE stages SET ${new Query(columns.join(', '), Object.values(row))}
      WHERE experimentId = ${experimentId} AND name = ${name}`);
  }

  /** Finds or creates the study with this fingerprint, which supersedes the others of its name. */
  openStudy(study: NewStudy & { readonly definition: object }): StudyRecord {
    const { experimentId, stage, name, fingerprint, objectives, definition } = study;
    const isNamesake = sql`experimentId = ${experimentId} AND stage = ${stage} AND name = ${name}`;
    return this.atomically(() => {
      this.run(sql`INSERT INTO studies
        VALUES (NULL, ${randomUUID()}, ${experimentId}, ${stage}, ${name}, ${fingerprint},
          ${json(objectives)}, ${json(definition)}, 1, ${Date.now()})
        ON CONFLICT DO NOTHING`);
      this.run(
        sql`UPDATE studies SET current = (fingerprint = ${fingerprint}) WHERE ${isNamesake}`,
      );
      return this.studiesWhere(sql`${isNamesake} AND current`)[0];
    });
  }

  setStudyFingerprint(id: number, fingerprint: string): void {
    this.run(sql`UPDATE studies SET fingerprint = ${fingerprint} WHERE id = ${id}`);
  }

  /** Supersedes a stage's studies, apart from those in `keep`, and fails their running trials. */
  retireStudies(experimentId: number, stage: string, keep: readonly number[]): void {
    this.atomically(() => {
      const retired = this.run<{ id: number }>(sql`UPDATE studies SET current = 0
        WHERE experimentId = ${experimentId} AND stage = ${stage} AND id NOT IN ${listOf(keep)}
        RETURNING id`);
      for (const { id } of retired) this.abandonTrials(id);
    });
  }

  /** Fails a study's running trials, with the error `ABANDONED`. */
  abandonTrials(studyId: number): void {
    this
      .run(sql`UPDATE trials SET state = 'failed', finishedAt = ${Date.now()}, error = ${ABANDONED}
      WHERE state = 'running' AND studyId = ${studyId}`);
  }

  /** Starts a trial. One that has this number already starts again, as its next attempt. */
  startTrial({ studyId, number, params, distributions, attributes }: NewTrial): TrialRecord {
    return this.run<TrialRecord>(sql`
      INSERT INTO trials (studyId, number, params, distributions, attributes, startedAt)
      VALUES (${studyId}, ${number}, ${json(params)}, ${json(distributions)}, ${json(attributes)},
        ${Date.now()})
      ON CONFLICT DO UPDATE SET attempt = attempt + 1, state = 'running', objectiveValues = 'null',
        error = NULL, resumedAt = excluded.startedAt, finishedAt = NULL
      RETURNING ${TRIAL_COLUMNS}`)[0];
  }

  /** For a trial that draws its parameters as it goes. */
  setParams(trial: Attempt, { params, distributions }: Drawn): void {
    this.run(sql`UPDATE trials SET params = ${json(params)}, distributions = ${json(distributions)}
      WHERE ${isLive(trial)}`);
  }

  /** Records a value of a user's own objective. It stands where a network has its validation loss. */
  recordReport(trial: Attempt, step: number, value: number): boolean {
    const unused = { trainLoss: NaN, sparsity: 0, learningRate: 0 };
    return this.recordEpoch(trial, { epoch: step, validationLoss: value, ...unused });
  }

  /** Forgets what earlier attempts at a trial reported. */
  clearReports(trialId: number): void {
    this.run(sql`DELETE FROM epochs WHERE trialId = ${trialId}`);
  }

  /** Records an epoch, in place of this and any later one that an earlier attempt left. */
  recordEpoch(trial: Attempt, { epoch, ...record }: EpochRecord): boolean {
    return this.atomically(() => {
      if (this.run(sql`SELECT 1 FROM trials WHERE ${isLive(trial)}`).length === 0) return false;
      this.run(sql`DELETE FROM epochs WHERE trialId = ${trial.id} AND epoch >= ${epoch}`);
      this.run(sql`INSERT INTO epochs
        VALUES (${trial.id}, ${epoch}, ${record.trainLoss}, ${record.validationLoss},
          ${record.sparsity}, ${record.learningRate}, ${record.comparableTrainLoss ?? null})`);
      return true;
    });
  }

  /** Adds to a trial's log, whatever its state. `text` brings its own line ends. */
  appendLog(trialId: number, text: string): void {
    if (text === '') return;
    const reach = sql`(SELECT ifnull(max(reach), 0) FROM logs WHERE trialId = ${trialId})`;
    this.atomically(() => {
      this.run(sql`INSERT INTO logs
        VALUES (${trialId}, ${reach} + ${text.length}, ${text.slice(-LOG_LENGTH)})`);
      this.run(
        sql`DELETE FROM logs WHERE trialId = ${trialId} AND reach <= ${reach} - ${LOG_LENGTH}`,
      );
    });
  }

  /** Returns false if the result came too late. A value that is not finite fails the trial. */
  finishTrial(trial: Attempt, outcome: TrialOutcome): boolean {
    if (outcome.state !== 'failed' && outcome.values?.every(Number.isFinite) === false) {
      const error = `Its value is ${outcome.values.join(', ')}.`;
      return this.finishTrial(trial, { state: 'failed', error });
    }
    const result =
      outcome.state === 'failed'
        ? sql`error = ${outcome.error}`
        : sql`objectiveValues = ${json(outcome.values)},
            attributes = json_patch(attributes, ${json(outcome.attributes ?? {})})`;
    const finished = this.run(sql`
      UPDATE trials SET state = ${outcome.state}, finishedAt = ${Date.now()}, ${result}
      WHERE ${isLive(trial)} RETURNING id`);
    return finished.length > 0;
  }

  recordArtifact({ studyId, trialId, name, path, hash }: ArtifactRecord): void {
    this.run(sql`INSERT OR REPLACE INTO artifacts
      VALUES (${studyId}, ${trialId}, ${name}, ${path}, ${hash})`);
  }

  /** Makes these the files of the study itself; its trials keep theirs. */
  replaceStudyArtifacts(
    studyId: number,
    files: readonly Pick<ArtifactRecord, 'name' | 'path' | 'hash'>[],
  ): void {
    this.atomically(() => {
      this.run(sql`DELETE FROM artifacts WHERE studyId = ${studyId} AND trialId IS NULL`);
      for (const file of files) this.recordArtifact({ ...file, studyId, trialId: null });
    });
  }

  recordJob(fingerprint: string, job: { value: unknown; files: JobRecord['files'] }): void {
    this.run(sql`INSERT OR REPLACE INTO jobs
      VALUES (${fingerprint}, ${json(job.value)}, ${json(job.files)})`);
  }

  recordEnsemble(ensemble: Omit<EnsembleRecord, 'verdict'> & { verdict: object | null }): void {
    const { experimentId, number, fingerprint, members, config, verdict, createdAt } = ensemble;
    this.run(sql`INSERT OR REPLACE INTO ensembles VALUES (${experimentId}, ${number},
      ${fingerprint}, ${members}, ${json(config)}, ${json(verdict)}, ${createdAt})`);
  }

  /** What an experiment has yet to send to a destination, which becomes its latest one. */
  openOutbox(experimentId: number, { address, name }: Destination): Outbox {
    const [{ id }] = this.run<{ id: number }>(sql`
      INSERT INTO destinations VALUES (NULL, ${experimentId}, ${address}, ${name}, ${Date.now()})
      ON CONFLICT DO UPDATE SET usedAt = excluded.usedAt RETURNING id`);
    return new Outbox(this.run, id);
  }

  /** Where the experiment was last sent, or meant to be. */
  lastDestination(experimentId: number): Destination | undefined {
    return this.run<Destination>(sql`SELECT address, name FROM destinations
      WHERE experimentId = ${experimentId} ORDER BY usedAt DESC, id DESC`)[0];
  }

  override close(): void {
    this.#database.close();
  }
}
