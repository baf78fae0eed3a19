import { InputError, isInputError } from '@ektlab/base';
import { openHdf5, type Hdf5File, type Line } from '@ektlab/io';
import { namesEveryCell } from './cell-rows.js';
import { distinctNames, nameOfFile } from './event-names.js';
import {
  assertReadOptions,
  type EventContent,
  type NamedEvent,
  type ReadOptions,
} from './event.js';
import { headerOfText } from './header.js';
import { ipGlasmaEventsIn, readIpGlasmaHdf5, readIpgt } from './ip-glasma.js';
import { KOMPOST_INPUT_WIDTH, KOMPOST_RESULT_WIDTH, readKompost } from './kompost.js';
import { MUSIC_WIDTH, readMusic } from './music.js';
import { isEventResult, readResultAsStart, settingsIn } from './read-result.js';
import type { EventSummary } from './result.js';
import { headerNumber, linesByEvent, parseTable, type TextTable } from './text-table.js';
import { readTrentoHdf5, readTrentoText, trentoEventsIn } from './trento.js';
import { unpack, type Unpacked } from './unpack.js';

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
  readonly name: string;
  readonly path: string;
  readonly source: string;
  readonly settings?: ListedEvent['settings'];
  read(options: ReadOptions): EventContent | Promise<EventContent>;
}

/** A square of 12, 18 or 28 numbers across may be either a grid of TRENTo or a few rows of cells. */
function hasRowForEachCell(table: TextTable, column: number): boolean {
  if (headerNumber(table, 'xmax') !== undefined) return true;
  if (headerNumber(table, 'mult') !== undefined) return false;
  return table.lines.length !== table.width || namesEveryCell(table, column);
}

function readTable(table: TextTable, options: ReadOptions): EventContent {
  const isKompost = table.width === KOMPOST_INPUT_WIDTH || table.width === KOMPOST_RESULT_WIDTH;
  if (isKompost && hasRowForEachCell(table, 0)) return readKompost(table, options);
  if (table.width === MUSIC_WIDTH && hasRowForEachCell(table, 1)) return readMusic(table, options);
  return readTrentoText(table, options);
}

function readText(source: string, lines: readonly Line[], options: ReadOptions): EventContent {
  const table = parseTable(source, lines);
  return { ...readTable(table, options), header: headerOfText(table.header) };
}

/** A file of one event is read again at its turn, so that thousands of them take no memory. */
function wholeFileEntry(path: string, kept?: Unpacked): Entry {
  const read: Entry['read'] = (options) => {
    const now = kept ?? unpack(path);
    if ('text' in now) return readText(path, linesByEvent(now.text)[0], options);
    if ('ipgt' in now) return readIpgt(path, now.ipgt, options);
    now.remove();
    throw new InputError(`${path} has changed since the run began. Run the command again.`);
  };
  return { name: nameOfFile(path), path, source: path, read };
}

function joinedEntries(path: string, groups: readonly Line[][]): Entry[] {
  return groups.map((lines, place) => {
    const number = lines.map((line) => /#\s*event\s+(\d+)/.exec(line.text)?.[1]).find(Boolean);
    const name = `event_${Number(number ?? place)}`;
    const source = `${path}, ${name}`;
    return { name, path, source, read: (options) => readText(source, lines, options) };
  });
}

async function hdf5Entries(path: string, open: () => Promise<Hdf5File>): Promise<Entry[]> {
  const file = await open();
  if (isEventResult(file)) {
    const read: Entry['read'] = async (options) => readResultAsStart(await open(), path, options);
    return [{ name: nameOfFile(path), path, source: path, settings: settingsIn(file), read }];
  }
  const groups = ipGlasmaEventsIn(file);
  if (groups.length > 0) {
    return groups.map((group) => {
      const source = `${path}, ${group}`;
      const read: Entry['read'] = async (options) =>
        readIpGlasmaHdf5(await open(), { source, group }, options);
      return { name: group.replace('-', '_'), path, source, read };
    });
  }
  const datasets = trentoEventsIn(file);
  if (datasets.length === 0) {
    const held = file.names().slice(0, 8).join(', ') || 'nothing';
    throw new InputError(
      `${path} has no events: it holds ${held}. Give TRENTo's datasets event_0, event_1, …, ` +
        "IP-Glasma's groups event-0, event-1, …, or a result of ektlab transport.",
    );
  }
  return datasets.map((dataset) => {
    const source = `${path}, ${dataset}`;
    const read: Entry['read'] = async (options) =>
      readTrentoHdf5(await open(), { source, dataset }, options);
    return { name: dataset, path, source, read };
  });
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
      const content = unpack(path);
      if ('hdf5' in content) {
        removals.push(content.remove);
        return await hdf5Entries(path, () => opener.open(content.hdf5));
      }
      const groups = 'text' in content ? linesByEvent(content.text) : [];
      if (groups.length > 1) return joinedEntries(path, groups);
      return [wholeFileEntry(path, content.canBeReadAgain ? undefined : content)];
    } catch (error) {
      if (!isInputError(error)) throw error;
      return [{ name: nameOfFile(path), path, source: path, read: () => Promise.reject(error) }];
    }
  }

  const found: Entry[][] = [];
  for (const path of paths) found.push(await entriesOf(path));
  const entries = found.flat();
  const names = distinctNames(entries);

  let turn: Promise<unknown> = Promise.resolve();
  const events = entries.map(({ source, settings, read }, place): ListedEvent => ({
    name: names[place],
    ...(settings && { settings }),
    async read(options) {
      assertReadOptions(options);
      const content = turn.then(() => read(options));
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
