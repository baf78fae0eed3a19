import type Sqlite from 'better-sqlite3';
import { namingFile, type Database } from './database.js';
import { openForReading, readingStamp } from './open-for-reading.js';
import { EPOCH_COLUMNS, epochOf, type EpochRow } from './epoch-rows.js';
import type {
  ArtifactRecord,
  EnsembleRecord,
  EpochRecord,
  ExperimentRecord,
  JobRecord,
  Json,
  StageRecord,
  StudyRecord,
  TrialRecord,
} from './records.js';
import { thinEpochs, type ThinnedEpochs, type Thinning } from './thinning.js';

/** A record as SQLite holds it, with the fields `Keys` as JSON text. */
type Row<T, Keys extends keyof T> = Omit<T, Keys> & Record<Keys, string>;

function parsed<T, Keys extends keyof T>(row: Row<T, Keys>, keys: readonly Keys[]): T {
  const record: Record<PropertyKey, unknown> = { ...row };
  for (const key of keys) record[key] = JSON.parse(row[key]);
  return record as T;
}

const TRIAL_JSON = ['params', 'distributions', 'values', 'attributes'] as const;
const TRIAL_COLUMNS = `id, studyId, number, state, params, distributions,
  objectiveValues AS "values", attributes, error, attempt, startedAt, resumedAt, finishedAt`;

/** Queries on a run store. It never writes or blocks the writer, and a missing store is empty. */
export class StoreReader {
  readonly path: string;
  #database: Database | undefined;
  #stamp = '';
  readonly #statements = new WeakMap<Database, Map<string, Sqlite.Statement>>();

  constructor(path: string) {
    this.path = path;
  }

  protected connection(): Database {
    const stamp = readingStamp(this.path);
    if (!this.#database?.open || stamp !== this.#stamp) {
      this.#database?.close();
      this.#database = openForReading(this.path);
      this.#stamp = stamp;
    }
    return this.#database;
  }

  protected using<T>(sql: string, work: (statement: Sqlite.Statement) => T): T {
    return namingFile(this.path, () => {
      const database = this.connection();
      const statements = this.#statements.get(database) ?? new Map<string, Sqlite.Statement>();
      const statement = statements.get(sql) ?? database.prepare(sql);
      this.#statements.set(database, statements.set(sql, statement));
      return work(statement);
    });
  }

  protected select<T, Keys extends keyof T = never>(
    sql: string,
    parameters: readonly unknown[],
    json: readonly Keys[] = [],
  ): T[] {
    const rows = this.using(sql, (statement) => statement.all(...parameters) as Row<T, Keys>[]);
    return rows.map((row) => parsed(row, json));
  }

  experiments(): ExperimentRecord[] {
    return this.select<ExperimentRecord, 'config'>(
      'SELECT * FROM experiments ORDER BY id',
      [],
      ['config'],
    );
  }

  experiment(name: string): ExperimentRecord | undefined {
    return this.select<ExperimentRecord, 'config'>(
      'SELECT * FROM experiments WHERE name = ?',
      [name],
      ['config'],
    )[0];
  }

  /** The resolved configuration of the run that was under way at this time. */
  configAt(experimentId: number, time: number): Json | undefined {
    return this.select<{ config: Json }, 'config'>(
      'SELECT config FROM runs WHERE experimentId = ? AND startedAt <= ? ORDER BY id DESC LIMIT 1',
      [experimentId, time],
      ['config'],
    )[0]?.config;
  }

  /** The run that was under way at this time, or else the first, and all that came after it. */
  runsSince(experimentId: number, time: number): { config: Json; startedAt: number }[] {
    return this.select<{ config: Json; startedAt: number }, 'config'>(
      `SELECT config, startedAt FROM runs WHERE experimentId = :experimentId AND id >= (
         SELECT ifnull(max(id), 0) FROM runs WHERE experimentId = :experimentId AND startedAt <= :time
       ) ORDER BY id`,
      [{ experimentId, time }],
      ['config'],
    );
  }

  /** Whether this version of the program has run any of the experiments. */
  hasRunsOf(version: string): boolean {
    return this.select('SELECT 1 FROM runs WHERE version = ? LIMIT 1', [version]).length > 0;
  }

  ensembles(experimentId: number): EnsembleRecord[] {
    return this.select<EnsembleRecord, 'config' | 'verdict'>(
      'SELECT * FROM ensembles WHERE experimentId = ? ORDER BY number',
      [experimentId],
      ['config', 'verdict'],
    );
  }

  stages(experimentId: number): StageRecord[] {
    return this.select<StageRecord, 'result'>(
      `SELECT name, state, fingerprint, done, total, seconds, earlierSeconds, pace, result, error
       FROM stages WHERE experimentId = ? ORDER BY position`,
      [experimentId],
      ['result'],
    );
  }

  /** Superseded studies too, oldest first. */
  studies(experimentId: number): StudyRecord[] {
    return this.#studiesWhere('experimentId', experimentId);
  }

  study(studyId: number): StudyRecord | undefined {
    return this.#studiesWhere('id', studyId)[0];
  }

  #studiesWhere(column: 'id' | 'experimentId', value: number): StudyRecord[] {
    return this.select<StudyRecord, 'objectives' | 'definition'>(
      `SELECT * FROM studies WHERE ${column} = ? ORDER BY id`,
      [value],
      ['objectives', 'definition'],
    ).map((study) => ({ ...study, current: Boolean(study.current) }));
  }

  trials(studyId: number): TrialRecord[] {
    return this.select<TrialRecord, (typeof TRIAL_JSON)[number]>(
      `SELECT ${TRIAL_COLUMNS} FROM trials WHERE studyId = ? ORDER BY number`,
      [studyId],
      TRIAL_JSON,
    );
  }

  trial(trialId: number): TrialRecord | undefined {
    return this.select<TrialRecord, (typeof TRIAL_JSON)[number]>(
      `SELECT ${TRIAL_COLUMNS} FROM trials WHERE id = ?`,
      [trialId],
      TRIAL_JSON,
    )[0];
  }

  /** How many of a study's trials are finished, and the best value of those that are complete. */
  tally(studyId: number): { finished: number; bestLoss: number | null } {
    return this.select<{ finished: number; bestLoss: number | null }>(
      `SELECT count(*) AS finished,
         iif((SELECT definition ->> '$.directions[0]' FROM studies WHERE id = :studyId) = 'maximize',
           max(value), min(value)) AS bestLoss
       FROM (SELECT CASE state WHEN 'complete' THEN objectiveValues ->> 0 END AS value
         FROM trials WHERE studyId = :studyId AND state != 'running')`,
      [{ studyId }],
    )[0];
  }

  /** A trial's epochs: all, or those later than `after`. */
  epochs(trialId: number, after = -1): EpochRecord[] {
    return this.using(
      `SELECT ${EPOCH_COLUMNS} FROM epochs WHERE trialId = ? AND epoch > ? ORDER BY epoch`,
      (statement) => statement.all(trialId, after) as EpochRow[],
    ).map(epochOf);
  }

  /** What a trial has written, over all its attempts. A long log has lost its beginning. */
  log(trialId: number): string {
    const pieces = this.select<{ reach: number; text: string }>(
      'SELECT reach, text FROM logs WHERE trialId = ? ORDER BY reach',
      [trialId],
    );
    const text = pieces.map((piece) => piece.text).join('');
    const lost = (pieces.at(-1)?.reach ?? 0) - text.length;
    return lost > 0 ? `[${lost} earlier characters were not kept]\n${text}` : text;
  }

  /** Few enough of a trial's epochs to draw, with every spike and gap among them. */
  thinnedEpochs(trialId: number, thinning: Thinning): ThinnedEpochs {
    return thinEpochs((sql, parameters) => this.select(sql, [parameters]), trialId, thinning);
  }

  artifacts(studyId: number): ArtifactRecord[] {
    return this.select<ArtifactRecord>('SELECT * FROM artifacts WHERE studyId = ?', [studyId]);
  }

  job(fingerprint: string): JobRecord | undefined {
    return this.select<JobRecord, 'value' | 'files'>(
      'SELECT value, files FROM jobs WHERE fingerprint = ?',
      [fingerprint],
      ['value', 'files'],
    )[0];
  }

  /** The finished jobs that left a file in this folder of the workspace. */
  jobsWithFilesIn(folder: string): (JobRecord & { fingerprint: string })[] {
    return this.select<JobRecord & { fingerprint: string }, 'value' | 'files'>(
      'SELECT * FROM jobs WHERE instr(files, ?)',
      [`"${folder}/`],
      ['value', 'files'],
    );
  }

  close(): void {
    this.#database?.close();
  }
}
