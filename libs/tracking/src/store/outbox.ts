import { json, listOf, sql, type Query, type Run } from './sql.js';

/** A tracking server's address, free of secrets, and the name of the experiment on it. */
export interface Destination {
  readonly address: string;
  readonly name: string;
}

/** A trial, or with `trialId` 0 the study itself, as it stands. */
export interface Subject {
  readonly studyId: number;
  readonly trialId: number;
  readonly revision: string;
}

/** What a destination has acknowledged of one subject. */
interface Receipt {
  readonly runId: string;
  /** The last revision that arrived whole. */
  readonly revision: string | null;
  /** The hashes of the files that arrived, by name. */
  readonly files: Readonly<Record<string, string>>;
}

/**
 * What one destination has yet to receive of one experiment. It keeps no copy of the results, only
 * receipts: all that has no receipt for its present revision is waiting. So a result is in every
 * outbox from the moment it is stored, even in those of servers that are named later.
 */
export class Outbox {
  constructor(
    private readonly run: Run,
    /** That of the destination. */
    readonly id: number,
  ) {}

  #receiptsOf(studyId: number): Query {
    return sql`FROM receipts WHERE destinationId = ${this.id} AND studyId = ${studyId}`;
  }

  /** A study's trials that are waiting. `alive` says whether its running trials have a coordinator. */
  waitingTrials(studyId: number, alive: boolean): Subject[] {
    const activity = sql`${alive ? 'running' : 'interrupted'} || ' ' ||
      ifnull((SELECT max(epoch) FROM epochs WHERE trialId = id), -1)`;
    return this.run(sql`
      SELECT studyId, id AS trialId,
        attempt || ' ' || iif(state = 'running', ${activity}, state) AS revision
      FROM trials WHERE studyId = ${studyId}
        AND revision IS NOT (SELECT revision ${this.#receiptsOf(studyId)} AND trialId = trials.id)
      ORDER BY number`);
  }

  receipt(studyId: number, trialId: number): Receipt | undefined {
    return this.run<Receipt>(sql`
      SELECT runId, revision, files ${this.#receiptsOf(studyId)} AND trialId = ${trialId}`)[0];
  }

  /** The runs that a study and its trials have receipts for. */
  runIds(studyId: number): string[] {
    const receipts = this.run<Receipt>(sql`SELECT runId ${this.#receiptsOf(studyId)}`);
    return receipts.map(({ runId }) => runId);
  }

  record({ studyId, trialId }: Subject, { runId, revision, files }: Receipt): void {
    this.run(sql`INSERT OR REPLACE INTO receipts
      VALUES (${this.id}, ${studyId}, ${trialId}, ${runId}, ${revision}, ${json(files)})`);
  }

  /** Voids a study's receipts for runs other than these, which the destination has lost. */
  keepOnly(studyId: number, runIds: readonly string[]): void {
    this.run(sql`DELETE ${this.#receiptsOf(studyId)} AND runId NOT IN ${listOf(runIds)}`);
  }
}
