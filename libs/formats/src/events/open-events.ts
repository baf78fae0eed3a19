import { InputError, isInputError } from '@ektlab/base';
import {
  decodeBlocks,
  decodeText,
  Hdf5File,
  loadHdf5,
  openInput,
  type InputBytes,
} from '@ektlab/io';
import { distinctNames, nameOfFile } from './event-names.js';
import type { EventContent, NamedEvent, ReadOptions } from './event.js';
import type { FileFormat } from './file-format.js';
import { FORMATS } from './formats.js';
import { headerOfText } from './header.js';
import { hasEventLine, joinedEventsIn } from './joined-events.js';
import { readNumberTable, type NumberTable } from './number-table.js';
import type { EventSummary } from './result.js';
import { assertNoSliceOptions } from './slices.js';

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

interface Entry extends Pick<ListedEvent, 'settings'> {
  /** Its name within a file of several. */
  readonly key?: string;
  read(source: string, options: ReadOptions): EventContent | Promise<EventContent>;
}

function binaryFormatOf({ head }: InputBytes): FileFormat['binary'] {
  const start = head.toString('latin1', 0, 64);
  return FORMATS.find(({ binary }) => binary && start.startsWith(binary.signature))?.binary;
}

function readTable(table: NumberTable, options: ReadOptions): EventContent {
  const [format] = FORMATS.flatMap((own) => (own.text?.recognises(table) ? own.text : []));
  return { ...format.read(table, options), header: headerOfText(table.header) };
}

/** A file of one event is read again at its turn, so that thousands of them take no memory. */
function wholeFileEntry(kept?: InputBytes): Entry {
  return {
    async read(path, options) {
      const file = kept ?? (await openInput(path));
      if ('hdf5' in file) {
        file.remove();
        throw new InputError(`${path} has changed since the run began. Run the command again.`);
      }
      const binary = binaryFormatOf(file);
      if (binary) return binary.read(path, await file.whole(), options);
      const text = decodeBlocks(file, options.onProgress);
      return readTable(await readNumberTable(path, text, options), options);
    },
  };
}

/** Only TRENTo's events are joined in one text, so any other is not read to its end yet. */
async function entriesOfBytes(file: InputBytes): Promise<Entry[]> {
  const mayBeJoined = !binaryFormatOf(file) && hasEventLine(decodeText(file.head, file.path));
  const joined = mayBeJoined ? joinedEventsIn(decodeText(await file.whole(), file.path)) : [];
  if (joined.length < 2) return [wholeFileEntry(file.canBeOpenedAgain ? undefined : file)];
  return joined.map(({ name, text, firstLine }) => ({
    key: name,
    read: async (source, options) =>
      readTable(await readNumberTable(source, [text], { firstLine }), options),
  }));
}

function hdf5Entries(path: string, open: () => Hdf5File): Entry[] {
  const formats = FORMATS.flatMap(({ hdf5 }) => hdf5 ?? []);
  for (const { eventsIn, read } of formats) {
    const entries = eventsIn(open()).map((event): Entry => ({
      ...event,
      read: (source, options) => read(open(), source, options, event.key ?? ''),
    }));
    if (entries.length > 0) return entries;
  }
  const held = open().names().slice(0, 8).join(', ') || 'nothing';
  const wanted = formats.map(({ holds }) => holds).join('; or ');
  throw new InputError(`${path} has no events: it holds ${held}. Give ${wanted}.`);
}

/**
 * Finds the events in files of TRENTo, McDIPPER, KoMPoST, IP-Glasma, MUSIC or ektlab, told apart by content.
 * A file that cannot be read counts as one event, whose `read` rejects.
 */
export async function openEvents(paths: readonly string[]): Promise<EventList> {
  const removals: (() => void)[] = [];
  /** It stays open, since its next event is likely to be wanted. */
  let last: Hdf5File | undefined;

  async function entriesOf(path: string): Promise<Entry[]> {
    const file = await openInput(path);
    if ('head' in file) return entriesOfBytes(file);
    const { hdf5, remove } = file;
    removals.push(remove);
    const library = await loadHdf5();
    return hdf5Entries(path, () => {
      if (last?.path === hdf5) return last;
      const opened = new Hdf5File(library, hdf5);
      last?.close();
      return (last = opened);
    });
  }

  const entries: (Entry & { path: string; name: string })[] = [];
  for (const path of paths) {
    const found = await entriesOf(path).catch((error): Entry[] => {
      if (!isInputError(error)) throw error;
      return [{ read: () => Promise.reject(error) }];
    });
    for (const entry of found) {
      entries.push({ ...entry, path, name: entry.key?.replace('-', '_') ?? nameOfFile(path) });
    }
  }
  const names = distinctNames(entries);
  const events = entries.map(({ path, key, settings, read }, place): ListedEvent => ({
    name: names[place],
    ...(settings && { settings }),
    async read(options) {
      if (!Number.isFinite(options?.time)) {
        throw new InputError(
          'An event needs the time of its start, in fm. Read it with { time: 0.2 }.',
        );
      }
      const source = key === undefined ? path : `${path}, ${key}`;
      const content = await read(source, options);
      if (!content.reading.slices) assertNoSliceOptions(source, options);
      return { ...content, name: names[place], source };
    },
  }));
  return {
    events,
    close() {
      last?.close();
      for (const remove of removals) remove();
    },
  };
}
