import { InputError } from '@ektlab/base';
import type { Database } from './driver.js';

/** Begins a fingerprint that was made before format version 5, by rules that have changed since. */
export const FORMER = 'former ';

/** Migration `i` takes a store of format version `i` to `i + 1`. Released ones never change. */
export const MIGRATIONS: readonly string[] = [
  `
  CREATE TABLE experiments (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL UNIQUE,
    config TEXT NOT NULL,
    version TEXT NOT NULL,
    createdAt INTEGER NOT NULL,
    heartbeatAt INTEGER
  );
  CREATE TABLE runs (
    id INTEGER PRIMARY KEY,
    experimentId INTEGER NOT NULL REFERENCES experiments,
    config TEXT NOT NULL,
    version TEXT NOT NULL,
    startedAt INTEGER NOT NULL
  );
  CREATE TABLE stages (
    experimentId INTEGER NOT NULL REFERENCES experiments,
    name TEXT NOT NULL,
    position INTEGER NOT NULL,
    state TEXT NOT NULL DEFAULT 'pending',
    fingerprint TEXT,
    done REAL NOT NULL DEFAULT 0,
    total REAL NOT NULL DEFAULT 0,
    seconds REAL NOT NULL DEFAULT 0,
    result TEXT NOT NULL DEFAULT 'null',
    error TEXT,
    PRIMARY KEY (experimentId, name)
  );
  CREATE TABLE studies (
    id INTEGER PRIMARY KEY,
    uuid TEXT NOT NULL UNIQUE,
    experimentId INTEGER NOT NULL REFERENCES experiments,
    stage TEXT NOT NULL,
    name TEXT NOT NULL,
    fingerprint TEXT NOT NULL,
    objectives TEXT NOT NULL,
    definition TEXT NOT NULL,
    current INTEGER NOT NULL,
    createdAt INTEGER NOT NULL,
    UNIQUE (experimentId, stage, name, fingerprint)
  );
  CREATE TABLE trials (
    id INTEGER PRIMARY KEY,
    studyId INTEGER NOT NULL REFERENCES studies,
    number INTEGER NOT NULL,
    state TEXT NOT NULL DEFAULT 'running',
    params TEXT NOT NULL,
    distributions TEXT NOT NULL,
    objectiveValues TEXT NOT NULL DEFAULT 'null',
    attributes TEXT NOT NULL,
    error TEXT,
    attempt INTEGER NOT NULL DEFAULT 1,
    startedAt INTEGER NOT NULL,
    finishedAt INTEGER,
    UNIQUE (studyId, number)
  );
  -- SQLite stores NaN as NULL.
  CREATE TABLE epochs (
    trialId INTEGER NOT NULL REFERENCES trials,
    epoch INTEGER NOT NULL,
    trainLoss REAL,
    validationLoss REAL,
    sparsity REAL NOT NULL,
    learningRate REAL NOT NULL,
    PRIMARY KEY (trialId, epoch)
  ) WITHOUT ROWID;
  CREATE TABLE artifacts (
    studyId INTEGER NOT NULL REFERENCES studies,
    trialId INTEGER REFERENCES trials,
    name TEXT NOT NULL,
    path TEXT NOT NULL,
    hash TEXT NOT NULL
  );
  CREATE UNIQUE INDEX artifactsByOwner ON artifacts (studyId, ifnull(trialId, 0), name);
  CREATE TABLE jobs (
    fingerprint TEXT PRIMARY KEY,
    value TEXT NOT NULL,
    files TEXT NOT NULL
  ) WITHOUT ROWID;
  `,
  `
  CREATE TABLE destinations (
    id INTEGER PRIMARY KEY,
    experimentId INTEGER NOT NULL REFERENCES experiments,
    address TEXT NOT NULL,
    name TEXT NOT NULL,
    usedAt INTEGER NOT NULL,
    UNIQUE (experimentId, address, name)
  );
  -- trialId is 0 in the receipt of a study itself.
  CREATE TABLE receipts (
    destinationId INTEGER NOT NULL REFERENCES destinations,
    studyId INTEGER NOT NULL REFERENCES studies,
    trialId INTEGER NOT NULL,
    runId TEXT NOT NULL,
    revision TEXT,
    files TEXT NOT NULL,
    PRIMARY KEY (destinationId, studyId, trialId)
  ) WITHOUT ROWID;
  `,
  `
  ALTER TABLE experiments ADD COLUMN note TEXT NOT NULL DEFAULT '';
  ALTER TABLE experiments ADD COLUMN firstName TEXT;
  ALTER TABLE stages ADD COLUMN pace REAL;
  ALTER TABLE epochs ADD COLUMN comparableTrainLoss REAL;
  -- A log is kept in pieces. \`reach\` counts its characters up to the end of the piece.
  CREATE TABLE logs (
    trialId INTEGER NOT NULL REFERENCES trials,
    reach INTEGER NOT NULL,
    text TEXT NOT NULL,
    PRIMARY KEY (trialId, reach)
  );
  CREATE TABLE ensembles (
    experimentId INTEGER NOT NULL REFERENCES experiments,
    number INTEGER NOT NULL,
    fingerprint TEXT NOT NULL,
    members INTEGER NOT NULL,
    config TEXT NOT NULL,
    verdict TEXT NOT NULL,
    createdAt INTEGER NOT NULL,
    PRIMARY KEY (experimentId, number)
  );
  `,
  `
  ALTER TABLE stages ADD COLUMN earlierSeconds REAL NOT NULL DEFAULT 0;
  ALTER TABLE trials ADD COLUMN resumedAt INTEGER;
  `,
  `
  -- A stage's result names the experiment's own files from that experiment's folder.
  UPDATE stages SET result = replace(
    result,
    '"path":"experiments/' || (SELECT name FROM experiments WHERE id = experimentId) || '/',
    '"file":"'
  );
  -- The files of an ensemble's folder are recorded by themselves. They were those of its validation.
  INSERT INTO jobs SELECT 'ensemble of ' || experimentId, result -> '$.files', '{}'
    FROM stages WHERE name = 'validate' AND state = 'complete';
  -- These fingerprints held paths or computed digits. The experiment's next run translates them.
  UPDATE stages SET fingerprint = '${FORMER}' || fingerprint
    WHERE name IN ('generate', 'refine', 'validate');
  UPDATE studies SET fingerprint = '${FORMER}' || fingerprint WHERE stage = 'refine';
  `,
];

export function formatVersion(database: Database, path: string): number {
  const version = Number(database.pragma('user_version', { simple: true }));
  if (version > MIGRATIONS.length) {
    database.close();
    throw new InputError(
      `The store ${path} has format version ${version}, and this ektlab reads up to ` +
        `${MIGRATIONS.length}. Upgrade ektlab, or use another workspace.`,
    );
  }
  return version;
}

export function migrate(database: Database, path: string): Database {
  const upgrade = database.transaction(() => {
    for (const step of MIGRATIONS.slice(formatVersion(database, path))) database.exec(step);
    database.pragma(`user_version = ${MIGRATIONS.length}`);
  });
  if (formatVersion(database, path) < MIGRATIONS.length) upgrade.immediate();
  return database;
}
