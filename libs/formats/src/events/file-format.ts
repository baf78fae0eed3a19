import type { Hdf5File } from '@ektlab/io';
import { sort } from 'd3-array';
import type { EventContent, ReadOptions } from './event.js';
import type { NumberTable } from './number-table.js';
import type { EventResult, EventSummary, ResultOutline } from './result.js';

/** One of the events in an HDF5 file. */
interface StoredEvent {
  /** Its dataset or group. The only event of a file has none, and is named after the file. */
  readonly key?: string;
  /** For a result of ektlab, the options that it was made with. */
  readonly settings?: EventSummary['settings'];
}

export interface EventOutput<Name extends string = string> {
  /** What `--format` calls it. */
  readonly name: Name;
  /** How the files of a batch end. */
  readonly ending: string;
  /** Refuses what could not be written, so that no long run is lost to it. */
  assertWritable?(outline: ResultOutline): void;
  write(path: string, result: EventResult): Promise<void>;
}

/** A program's files of events. It has a part for each kind of file that is read or written. */
export interface FileFormat<Output extends string = never> {
  readonly text?: {
    recognises(table: NumberTable): boolean;
    read(table: NumberTable, options: ReadOptions): EventContent;
  };
  readonly binary?: {
    /** The first bytes. */
    readonly signature: string;
    read(path: string, bytes: Buffer, options: ReadOptions): EventContent;
  };
  readonly hdf5?: {
    /** What such a file holds, for the message about one that does not. */
    readonly holds: string;
    /** None, if the file is not of this format. */
    eventsIn(file: Hdf5File): StoredEvent[];
    /** `source` names the event in messages. */
    read(file: Hdf5File, source: string, options: ReadOptions, key: string): EventContent;
  };
  readonly output?: EventOutput<Output>;
}

/** The events in a file's root that are named `prefix` and a number, in the order of their numbers. */
export function numberedEvents(file: Hdf5File, prefix: string): StoredEvent[] {
  const names = file.names().filter((name) => new RegExp(`^${prefix}\\d+$`).test(name));
  return sort(names, (name) => Number(name.slice(prefix.length))).map((key) => ({ key }));
}
