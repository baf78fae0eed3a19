import { InputError, isInputError } from '@ektlab/base';
import { decodeText, openHdf5, openInput, type Hdf5File, type InputFile } from '@ektlab/io';
import { distinctNames, nameOfFile } from './event-names.js';
import {
  assertReadOptions,
  type EventContent,
  type NamedEvent,
  type ReadOptions,
} from './event.js';
import type { FileFormat } from './file-format.js';
import { FORMATS } from './formats.js';
import { headerOfText } from './header.js';
import { readNumberTable } from './number-table.js';
import type { EventSummary } from './result.js';
import { joinedEventsIn } from './trento.js';

/** An event that has been found, and is read only when its turn comes. */
export interface ListedEvent {
  /** Distinct in its list, and fit to name a file. */
  readonly name: string;
  /** For a result of ektlab, the options that it was made with. */
  readonly settings?: EventSummary['settings'];
  /** Rejects with an `InputError` if this event, or its file, is bad. */
  read(options: ReadOptions): Promise<NamedEvent>;
}

/** The events in some files, each of which is read when it is asked for. */
export interface EventList {
  readonly events: readonly ListedEvent[];
  /** Closes the files, and removes their unpacked copies. */
  close(): void;
}

interface Entry {
  /** Its name within a file of several. */
  readonly key?: string;
  readonly settings?: ListedEvent['settings'];
  read(source: string, options: ReadOptions): EventContent | Promise<EventContent>;
}

function binaryFormatOf(bytes: Buffer): FileFormat['binary'] {
  const head = bytes.toString('latin1', 0, 64);
  return FORMATS.find(({ binary }) => binary && head.startsWith(binary.signature))?.binary;
}

function readText(
  source: string,
  text: string,
  firstLine: number,
  options: ReadOptions,
): EventContent {
  const table = readNumberTable(source, text, firstLine);
  const [format] = FORMATS.flatMap((own) => (own.text?.recognises(table) ? own.text : []));
  return { ...format.read(table, options), header: headerOfText(table.header) };
}

/** A file of one event is read again at its turn, so that thousands of them take no memory. */
function wholeFileEntry(kept?: InputFile): Entry {
  return {
    read(path, options) {
      const file = kept ?? openInput(path);
      if ('hdf5' in file) {
        file.remove();
        throw new InputError(`${path} has changed since the run began. Run the command again.`);
      }
      const binary = binaryFormatOf(file.bytes);
      if (binary) return binary.read(path, file.bytes, options);
      return readText(path, decodeText(file.bytes, path), 1, options);
    },
  };
}

function joinedEntries(text: string): Entry[] {
  return joinedEventsIn(text).map((event) => ({
    key: event.name,
    read: (source, options) => readText(source, event.text, event.firstLine, options),
  }));
}

async function hdf5Entries(path: string, open: () => Promise<Hdf5File>): Promise<Entry[]> {
  const file = await open();
  const formats = FORMATS.flatMap(({ hdf5 }) => hdf5 ?? []);
  for (const format of formats) {
    const events = format.eventsIn(file);
    if (events.length === 0) continue;
    return events.map((event) => ({
      ...event,
      read: async (source, options) => event.read(await open(), source, options),
    }));
  }
  const held = file.names().slice(0, 8).join(', ') || 'nothing';
  const wanted = formats.map(({ holds }) => holds).join('; or ');
  throw new InputError(`${path} has no events: it holds ${held}. Give ${wanted}.`);
}

/** Keeps the last HDF5 file open, since its next event is likely to be wanted. Use it in turn. */
function createOpener(): { open(path: string): Promise<Hdf5File>; close(): void } {
  let last: Hdf5File | undefined;
  return {
    async open(path) {
      if (last?.path === path) return last;
      const file = await openHdf5(path);
      last?.close();
      return (last = file);
    },
    close: () => last?.close(),
  };
}

/**
 * Finds the events in files of TRENTo, KoMPoST, IP-Glasma, MUSIC or ektlab, told apart by content.
 * A file that cannot be read counts as one event, whose `read` rejects.
 */
export async function openEvents(paths: readonly string[]): Promise<EventList> {
  const opener = createOpener();
  const removals: (() => void)[] = [];

  async function entriesOf(path: string): Promise<Entry[]> {
    try {
      const file = openInput(path);
      if ('hdf5' in file) {
        removals.push(file.remove);
        const { hdf5 } = file;
        return await hdf5Entries(path, () => opener.open(hdf5));
      }
      const joined = binaryFormatOf(file.bytes) ? [] : joinedEntries(decodeText(file.bytes, path));
      return joined.length > 1 ? joined : [wholeFileEntry(file.canBeReadAgain ? undefined : file)];
    } catch (error) {
      if (!isInputError(error)) throw error;
      return [{ read: () => Promise.reject(error) }];
    }
  }

  const entries: (Entry & { path: string; name: string })[] = [];
  for (const path of paths) {
    for (const entry of await entriesOf(path)) {
      entries.push({ ...entry, path, name: entry.key?.replace('-', '_') ?? nameOfFile(path) });
    }
  }
  const names = distinctNames(entries);

  let turn: Promise<unknown> = Promise.resolve();
  const events = entries.map(({ path, key, settings, read }, place): ListedEvent => ({
    name: names[place],
    ...(settings && { settings }),
    async read(options) {
      assertReadOptions(options);
      const source = key === undefined ? path : `${path}, ${key}`;
      const content = turn.then(() => read(source, options));
      turn = content.catch(() => undefined);
      return { ...(await content), name: names[place], source };
    },
  }));
  return {
    events,
    close() {
      opener.close();
      for (const remove of removals) remove();
    },
  };
}
