// What a batch finds in its folder, and whether that may stay beside its own results.
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { assertWritable, InputError, isInputError, namesOneOf } from '@ektlab/base';
import { FORMAT_ENDINGS, type ListedEvent } from '@ektlab/formats';
import { hashFile } from '@ektlab/jobs';
import { recordOf } from '@ektlab/workspace';
import type { Attempt } from './catalogue/attempts.js';
import type { Destination } from './destination.js';
import type { Journal } from './journal.js';
import { partsOf, requestOf, settingsFingerprint } from './request-record.js';
import { readEvent, type TransportRun } from './transport-run.js';

interface FolderRun extends TransportRun {
  readonly destination: Destination;
  /** What earlier commands began there and did not finish, by file. */
  readonly attempts: ReadonlyMap<string, Attempt>;
}

interface Origin {
  /** What it records, or what the journal does for it. Several requests may give the same text. */
  readonly requests: readonly string[];
  /** Whether ektlab wrote it as that event's result. If not, it only has a name that is needed. */
  readonly isResult: boolean;
}

interface FoundFile extends Origin {
  readonly file: string;
  readonly event: string;
}

const CONFLICTS = {
  settings: 'was made with other settings, or by another version of ektlab',
  event: 'is the result of another event of that name',
  foreign: 'exists, and is not a result of this request',
};

/** `unrelated` has this request's settings, and an event that it does not name or cannot read. */
type Standing = 'same' | 'unrelated' | keyof typeof CONFLICTS;

export interface Survey {
  /** By event, the requests that had to be worked out. */
  readonly requests: ReadonlyMap<string, string>;
  /** The files that must go before the first result is written. */
  readonly displaced: readonly string[];
}

async function filesIn(
  { request, destination, attempts }: FolderRun,
  journal: Journal,
  names: ReadonlySet<string>,
): Promise<FoundFile[]> {
  const isInput = namesOneOf(request.input ?? []);
  const written = await journal.written();
  const needed = new Set([...names].map(destination.fileOf));

  async function originOf(file: string, event: string): Promise<Origin> {
    const path = join(destination.folder, file);
    if (file.endsWith(FORMAT_ENDINGS.h5)) {
      const record = await recordOf(path);
      return { requests: record.request ? [record.request] : [], isResult: record.event === event };
    }
    const hash = await hashFile(path);
    const finished = written.filter((each) => each.event === event && each.hash === hash);
    const requests = (finished.length ? finished : [attempts.get(file)]).flatMap(
      (each) => each?.request ?? [],
    );
    return { requests, isResult: requests.length > 0 };
  }

  const found: FoundFile[] = [];
  for (const file of readdirSync(destination.folder).sort()) {
    const path = join(destination.folder, file);
    const ending = Object.values(FORMAT_ENDINGS).find((each) => file.endsWith(each));
    if (!ending || isInput(path)) continue;
    const isFile = statSync(path, { throwIfNoEntry: false })?.isFile();
    if (!isFile && needed.has(file)) assertWritable(path);
    const event = file.slice(0, -ending.length);
    const origin = isFile ? await originOf(file, event) : { requests: [], isResult: false };
    if (origin.isResult || needed.has(file)) found.push({ file, event, ...origin });
  }
  return found;
}

async function requestsOf(
  run: FolderRun,
  events: readonly ListedEvent[],
): Promise<Map<string, string>> {
  const requests = new Map<string, string>();
  for (const listed of events) {
    run.signal?.throwIfAborted();
    try {
      requests.set(listed.name, requestOf(run, await readEvent(run, listed)));
    } catch (error) {
      // The event fails at its turn, and writes nothing.
      if (!isInputError(error)) throw error;
    }
  }
  return requests;
}

function standingOf(
  { requests, isResult }: FoundFile,
  { settings, wanted, journal }: { settings: string; wanted?: string; journal: Journal },
): Standing {
  if (requests.length === 0) {
    if (isResult) return 'settings';
    if (wanted === undefined) return 'unrelated';
    return journal.has(wanted) ? 'same' : 'foreign';
  }
  const alike = requests.map(partsOf).filter((parts) => parts.settings === settings);
  if (alike.length === 0) return 'settings';
  if (wanted === undefined) return 'unrelated';
  return alike.some(({ event }) => event === partsOf(wanted).event) ? 'same' : 'event';
}

/**
 * A folder holds the results of one set of settings, and one event under each name. A request that
 * keeps to that adds to it. Any other is refused or, with `overwrite`, displaces all but its own.
 */
export async function surveyFolder(
  run: FolderRun,
  journal: Journal,
  events: readonly ListedEvent[],
): Promise<Survey> {
  const found = await filesIn(run, journal, new Set(events.map(({ name }) => name)));
  const present = new Set(found.map(({ event }) => event));
  const doubtful = events.filter(({ name }) => present.has(name));
  if (doubtful.length > 1) run.onNotice?.(`Comparing ${doubtful.length} events with their files.`);
  const requests = await requestsOf(run, doubtful);

  const settings = settingsFingerprint(run.checked);
  const others = found.flatMap((each) => {
    const standing = standingOf(each, { settings, wanted: requests.get(each.event), journal });
    return standing === 'same' ? [] : { ...each, standing };
  });
  const conflicts = others.flatMap(({ file, standing }) =>
    standing === 'unrelated' ? [] : `${join(run.destination.folder, file)} ${CONFLICTS[standing]}`,
  );
  if (conflicts.length === 0) return { requests, displaced: [] };
  if (run.request.overwrite) return { requests, displaced: others.map(({ file }) => file) };
  const more = conflicts.length > 1 ? ` (1 of ${conflicts.length} such files)` : '';
  const option = run.request.run === undefined ? '--out' : '--run';
  throw new InputError(
    `${conflicts[0]}${more}. Choose another ${option}, or replace the folder's results with --overwrite.`,
  );
}
