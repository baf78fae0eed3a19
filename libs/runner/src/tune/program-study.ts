// A study holds the trials of one program. Beside it the store keeps a record of where that program
// ran and what its files were, which tells a later run whether it is still the same.
import { existsSync, realpathSync, statSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { InputError } from '@ektlab/base';
import type { StudyRecord } from '@ektlab/tracking';
import { fingerprintOf } from '@ektlab/workspace';
import type { RunContext } from '../run/context.js';
import { openStudies } from '../trials/open-studies.js';
import { createFileFinder, type ProgramFiles } from './program-files.js';
import type { Tuning } from './schema.js';

type Run = RunContext<Tuning>;

const RECORD_VERSION = 1;

interface ProgramRecord {
  readonly version: number;
  readonly folder: string;
  /** The way from the workspace to the folder, which stays when the two are copied together. */
  readonly fromWorkspace?: string;
  readonly files: ProgramFiles;
}

interface Changes {
  /** Where the study's program ran, if that is elsewhere. */
  readonly folder?: string;
  readonly files: readonly string[];
}

export interface ProgramStudy {
  readonly record: StudyRecord;
  /** Throws if the program's code was edited since the search began. */
  assertUnedited(): Promise<void>;
  /** Leaves the files that have changed during the search out of the record: they are its output. */
  forgetOutputs(): Promise<void>;
}

const keyOf = (study: StudyRecord): string => `program of ${study.uuid}`;

function storedRecord({ store }: Run, study: StudyRecord): ProgramRecord | undefined {
  const record = store.job(keyOf(study))?.value as ProgramRecord | undefined;
  if (!record || record.version <= RECORD_VERSION) return record;
  throw new InputError(`${store.path} holds a search from a newer ektlab. Upgrade.`);
}

function isSameFolder(
  was: Pick<ProgramRecord, 'folder' | 'fromWorkspace'>,
  now: ProgramRecord,
): boolean {
  const hasMoved = was.fromWorkspace === now.fromWorkspace || !existsSync(was.folder);
  return hasMoved || realpathSync(was.folder) === realpathSync(now.folder);
}

/** A file that has come since is an output, and so is one that has gone, unless it is code. */
function changedFiles(was: ProgramFiles, now: ProgramFiles): string[] {
  return Object.entries(was).flatMap(([name, { hash, isCode }]) =>
    (isCode || name in now) && hash !== now[name]?.hash ? [name] : [],
  );
}

function resultsOf({ store }: Run, study: StudyRecord): { startedAt: number }[] {
  return store.trials(study.id).filter(({ state }) => state === 'complete' || state === 'pruned');
}

/** A study from before these records tells its folders by its runs, and its edits by the files' times. */
function unrecordedChanges(run: Run, study: StudyRecord, now: ProgramRecord): Changes {
  const starts = resultsOf(run, study).map(({ startedAt }) => startedAt);
  const ends = run.store.trials(study.id).map(({ finishedAt }) => finishedAt ?? Infinity);
  const first = starts.reduce((a, b) => Math.min(a, b), Infinity);
  const last = ends.reduce((a, b) => Math.max(a, b), 0);
  return {
    folder: starts
      .map((time) => String(Object(run.store.configAt(run.experimentId, time)).folder))
      .find((folder) => !isSameFolder({ folder }, now)),
    files: Object.entries(now.files).flatMap(([name, { isCode }]) =>
      statSync(resolve(now.folder, name)).mtimeMs > (isCode ? first : last) + 1 ? [name] : [],
    ),
  };
}

/** In words, how the program differs from that of a study, if it does. */
function differenceFrom(run: Run, study: StudyRecord, now: ProgramRecord): string | undefined {
  const was = storedRecord(run, study);
  const { folder, files }: Changes = was
    ? {
        folder: isSameFolder(was, now) ? undefined : was.folder,
        files: changedFiles(was.files, now.files),
      }
    : unrecordedChanges(run, study, now);
  if (folder !== undefined) return `The search last ran in ${folder}`;
  return files.length > 0 ? `${files.slice(0, 5).join(' and ')} changed` : undefined;
}

/** Trials of one program are comparable as long as none of this changes. */
function searchDefinition({ command, direction, seed, search, longIntegers }: Tuning): {
  objectives: string[];
} {
  const { space, epochs = null, secondObjective } = search;
  const objectives = secondObjective ? ['value', secondObjective] : ['value'];
  const directions = objectives.map((_, at) => (at === 0 ? direction : 'minimize'));
  const definition = { command, space, epochs, objectives, directions, seed };
  return { ...definition, ...(longIntegers && { longIntegers }) };
}

/** The studies that differ from this search by their program at most, the latest first. */
function studiesOfSearch({ experiment, experimentId, store }: Run): StudyRecord[] {
  const wanted = fingerprintOf(searchDefinition(experiment));
  return store
    .studies(experimentId)
    .filter(
      ({ definition }) => fingerprintOf({ ...Object(definition), program: undefined }) === wanted,
    )
    .sort((a, b) => Number(b.current) - Number(a.current) || b.id - a.id);
}

/** The one to go on with, if any. A study whose trials all failed takes the mended program. */
function chooseStudy(
  run: Run,
  studies: readonly StudyRecord[],
  now: ProgramRecord,
  keep: boolean | number,
): StudyRecord | undefined {
  if (keep === true) return studies[0];
  if (keep !== false) {
    const named = studies.find(({ id }) => id === keep);
    if (named) return named;
    throw new InputError(
      `--keep-trials is ${keep}, but the studies of this command and space are: ` +
        `${studies.map(({ id }) => id).join(', ') || 'none'}. Give one of those, or leave it out.`,
    );
  }
  const [latest] = studies;
  const same = studies.find((study) => differenceFrom(run, study, now) === undefined);
  if (same || !latest) return same;
  if (resultsOf(run, latest).length === 0) return latest;
  run.notify(
    `${differenceFrom(run, latest, now)}, so this is another program. If the earlier trials' values still hold, go on with them by adding --keep-trials ${latest.id}.`,
  );
  return undefined;
}

/** The study of this program. With `keep`, that is the latest one, or the one of that number, whatever was edited. */
export async function openProgramStudy(run: Run, keep: boolean | number): Promise<ProgramStudy> {
  const { experiment: tuning, store } = run;
  const { folder } = tuning;
  const findFiles = createFileFinder(tuning);
  const files = await findFiles();
  const now = {
    version: RECORD_VERSION,
    folder,
    fromWorkspace: relative(run.folder, folder),
    files,
  };
  const studies = studiesOfSearch(run);
  const earlier = chooseStudy(run, studies, now, keep);
  const definition = earlier
    ? Object(earlier.definition)
    : { ...searchDefinition(tuning), ...(studies.length > 0 && { program: studies.length + 1 }) };
  const [record] = openStudies(run, ['program'], definition);

  // What an earlier run found to be output stays out of the record.
  const was =
    keep === false && resultsOf(run, record).length > 0 ? storedRecord(run, record) : undefined;
  let inputs = was?.files ?? files;
  const save = (): void =>
    store.recordJob(keyOf(record), { value: { ...now, files: inputs }, files: {} });
  save();

  const changedInputs = (current: ProgramFiles, isCode: boolean): string[] =>
    changedFiles(inputs, current).filter((name) => inputs[name].isCode === isCode);
  return {
    record,
    async assertUnedited() {
      const [edited] = keep === false ? changedInputs(await findFiles(), true) : [];
      if (!edited) return;
      throw new InputError(
        `${edited} changed during the search, which stops so that it mixes no two programs. ` +
          'The same command starts a new study. If the earlier values still hold, add --keep-trials. ' +
          'If the program writes that file itself, delete it before you start.',
      );
    },
    async forgetOutputs() {
      const outputs = changedInputs(await findFiles(), false);
      for (const name of outputs) {
        run.notify(
          `${name} changed during the search, so it counts as the program's output, and its edits start no new study. If it is an input that you edited, choose another name for the search.`,
        );
      }
      inputs = Object.fromEntries(
        Object.entries(inputs).filter(([name]) => !outputs.includes(name)),
      );
      save();
    },
  };
}
