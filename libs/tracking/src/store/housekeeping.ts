import type { Json } from './records.js';

type Write = (sql: string, parameters: object) => unknown;

export interface Renaming {
  readonly name: string;
  /** The configuration, with the new name in it. */
  readonly config: Json;
  /** The experiment's folder in the workspace, before and after. */
  readonly from: string;
  readonly to: string;
}

const OWN_STUDIES = 'SELECT id FROM studies WHERE experimentId = :id';
const OWN_TRIALS = `SELECT id FROM trials WHERE studyId IN (${OWN_STUDIES})`;

/** Each table comes before those that it refers to. */
const OWN_ROWS = [
  `epochs WHERE trialId IN (${OWN_TRIALS})`,
  `logs WHERE trialId IN (${OWN_TRIALS})`,
  ...['receipts', 'artifacts', 'trials'].map(
    (table) => `${table} WHERE studyId IN (${OWN_STUDIES})`,
  ),
  ...['studies', 'destinations', 'ensembles', 'stages', 'runs'].map(
    (table) => `${table} WHERE experimentId = :id`,
  ),
  'experiments WHERE id = :id',
];

/** Changes that a user makes to one experiment between its runs. Make them `atomically`. */
export class Housekeeping {
  readonly #write: Write;
  readonly #id: number;

  constructor(write: Write, experimentId: number) {
    this.#write = write;
    this.#id = experimentId;
  }

  setNote(note: string): void {
    this.#write('UPDATE experiments SET note = :note WHERE id = :id', { id: this.#id, note });
  }

  /** Every stored path follows the folder. */
  rename({ name, config, from, to }: Renaming): void {
    const row = { id: this.#id, name, config: JSON.stringify(config), from, to };
    this.#write(
      `UPDATE experiments SET firstName = ifnull(firstName, name), name = :name, config = :config
       WHERE id = :id`,
      row,
    );
    this.#write(
      `UPDATE artifacts SET path = :to || substr(path, length(:from) + 1)
       WHERE studyId IN (${OWN_STUDIES}) AND instr(path, :from || '/') = 1`,
      row,
    );
  }

  /** `jobs` are the fingerprints of finished jobs whose files go with it. */
  delete(jobs: readonly string[]): void {
    for (const rows of OWN_ROWS) this.#write(`DELETE FROM ${rows}`, { id: this.#id });
    this.#write('DELETE FROM jobs WHERE fingerprint IN (SELECT value FROM json_each(:jobs))', {
      jobs: JSON.stringify(jobs),
    });
  }
}
