import { namingFile, type Database } from './driver.js';
import { epochsWhere, thinEpochs, type ThinnedEpochs, type Thinning } from './epochs.js';
import { openForReading, readingStamp } from './open-for-reading.js';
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
import { runnerOn, sql, type Query, type Run } from './sql.js';

export const TRIAL_COLUMNS = sql`id, studyId, number, state, params, distributions,
  objectiveValues AS "values", attributes, error, attempt, startedAt, resumedAt, finishedAt`;

/** Queries on a run store. It never writes or blocks the writer, and a missing store is empty. */
export class StoreReader {
  #opened: { database: Database; stamp: string; run: Run } | undefined;

  constructor(readonly path: string) {}

  protected connection(): Run {
    const stamp = readingStamp(this.path);
    if (stamp !== this.#opened?.stamp) {
      this.close();
      const database = openForReading(this.path);
      this.#opened = { database, stamp, run: runnerOn(database) };
    }
    return this.#opened.run;
  }

  protected readonly run: Run = (query) => namingFile(this.path, () => this.connection()(query));

  experiments(): ExperimentRecord[] {
    return this.run(sql`SELECT * FROM experiments ORDER BY id`);
  }

  experiment(name: string): ExperimentRecord | undefined {
    return this.run<ExperimentRecord>(sql`SELECT * FROM experiments WHERE name = ${name}`)[0];
  }

  /** The resolved configuration of the run that was under way at this time. */
  configAt(experimentId: number, time: number): Json | undefined {
    return this.run<{ config: Json }>(sql`SELECT config FROM runs
      WHERE experimentId = ${experimentId} AND startedAt <= ${time} ORDER BY id DESC LIMIT 1`)[0]
      ?.config;
  }

  /** The run that was under way at this time, or else the first, and all that came after it. */
  runsSince(experimentId: number, time: number): { config: Json; startedAt: number }[] {
    const own = sql`FROM runs WHERE experimentId = ${experimentId}`;
    return this.run(sql`SELECT config, startedAt ${own}
      AND id >= (SELECT ifnull(max(id), 0) ${own} AND startedAt <= ${time}) ORDER BY id`);
  }

  /** Whether this version of the program has run any of the experiments. */
  hasRunsOf(version: string): boolean {
    return this.run(sql`SELECT 1 FROM runs WHERE version = ${version} LIMIT 1`).length > 0;
  }

  ensembles(experimentId: number): EnsembleRecord[] {
    return this.run(sql`SELECT * FROM ensembles
      WHERE experimentId = ${experimentId} ORDER BY number`);
  }

  stages(experimentId: number): StageRecord[] {
    return this.run(sql`
      SELECT name, state, fingerprint, done, total, seconds, earlierSeconds, pace, result, error
      FROM stages WHERE experimentId = ${experimentId} ORDER BY position`);
  }

  /** Superseded studies too, oldest first. */
  studies(experimentId: number): StudyRecord[] {
    return this.studiesWhere(sql`experimentId = ${experimentId}`);
  }

  study(studyId: number): StudyRecord | undefined {
    return this.studiesWhere(sql`id = ${studyId}`)[0];
  }

  protected studiesWhere(condition: Query): StudyRecord[] {
    const rows = this.run<StudyRecord>(sql`SELECT * FROM studies WHERE ${condition} ORDER BY id`);
    return rows.map((study) => ({ ...study, current: Boolean(study.current) }));
  }

  trials(studyId: number): TrialRecord[] {
    return this.run(sql`SELECT ${TRIAL_COLUMNS} FROM trials
      WHERE studyId = ${studyId} ORDER BY number`);
  }

  trial(id: number): TrialRecord | undefined {
    return this.run<TrialRecord>(sql`SELECT ${TRIAL_COLUMNS} FROM trials WHERE id = ${id}`)[0];
  }

  /** How many of a study's trials are finished, and the best value of those that are complete. */
  tally(studyId: number): { finished: number; bestLoss: number | null } {
    const direction = sql`SELECT definition ->> '$.directions[0]' FROM studies WHERE id = ${studyId}`;
    return this.run<{ finished: number; bestLoss: number | null }>(sql`
      SELECT count(*) AS finished, iif((${direction}) = 'maximize', max(value), min(value)) AS bestLoss
      FROM (SELECT CASE state WHEN 'complete' THEN objectiveValues ->> 0 END AS value
        FROM trials WHERE studyId = ${studyId} AND state != 'running')`)[0];
  }

  /** A trial's epochs: all, or those later than `after`. */
  epochs(trialId: number, after = -1): EpochRecord[] {
    return epochsWhere(this.run, sql`trialId = ${trialId} AND epoch > ${after}`);
  }

  /** Few enough of a trial's epochs to draw, with every spike and gap among them. */
  thinnedEpochs(trialId: number, thinning: Thinning): ThinnedEpochs {
    return thinEpochs(this.run, trialId, thinning);
  }

  /** What a trial has written, over all its attempts. A long log has lost its beginning. */
  log(trialId: number): string {
    const pieces = this.run<{ reach: number; text: string }>(sql`
      SELECT reach, text FROM logs WHERE trialId = ${trialId} ORDER BY reach`);
    const text = pieces.map((piece) => piece.text).join('');
    const lost = (pieces.at(-1)?.reach ?? 0) - text.length;
    return lost > 0 ? `[${lost} earlier characters were not kept]\n${text}` : text;
  }

  artifacts(studyId: number): ArtifactRecord[] {
    return this.run(sql`SELECT * FROM artifacts WHERE studyId = ${studyId}`);
  }

  job(fingerprint: string): JobRecord | undefined {
    return this.run<JobRecord>(sql`SELECT value, files FROM jobs
      WHERE fingerprint = ${fingerprint}`)[0];
  }

  /** The finished jobs that left a file in this folder of the workspace. */
  jobsWithFilesIn(folder: string): (JobRecord & { fingerprint: string })[] {
    return this.run(sql`SELECT * FROM jobs WHERE instr(files, ${`"${folder}/`})`);
  }

  close(): void {
    this.#opened?.database.close();
    this.#opened = undefined;
  }
}
