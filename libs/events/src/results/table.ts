// `--table`: a CSV row for each event and time. A CSV has no room for a record, so a batch notes its
// table in its journal, and the same command may then write it again.
import { rmdir } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { assertSparesInputs, InputError } from '@ektlab/base';
import { csvOf } from '@ektlab/base/csv';
import { listSpectra } from '@ektlab/formats';
import { writeText } from '@ektlab/io';
import { hashFile } from '@ektlab/jobs';
import {
  BATCHES_FOLDER,
  fingerprintOf,
  isTaken,
  makeOutputFolder,
  withOutputFile,
} from '@ektlab/workspace';
import { clearTable, JOURNAL_FOLDER, noteTable, tableIn } from '../journal/journal.js';
import { inputsOf } from '../request/destination.js';
import type { FinishedEvent } from '../request/outcome.js';
import type { TransportRun } from '../request/run.js';
import type { Done } from './results.js';

type Cells = [name: string, value: number | string][];

/** The names are those of the dashboard's table of a batch. */
function observablesAt(event: FinishedEvent, frame: number): Cells {
  const groups = { '': event.observables, 'laboratory.': event.laboratory, 'error.': event.errors };
  const observables = Object.entries(groups).flatMap(([prefix, series = {}]) =>
    Object.entries(series).map(([name, values]): Cells[0] => [prefix + name, values[frame]]),
  );
  const spectra = listSpectra(event).flatMap(({ probe, values, quantities }) =>
    Object.entries(quantities).flatMap(([name, rows]) =>
      values.map((value, at): Cells[0] => [`${probe}.${name}@${value}`, rows[frame][at]]),
    ),
  );
  return [...observables, ...spectra];
}

/** An event that lacks a column has an empty cell there. */
function tableText(times: readonly number[], events: readonly FinishedEvent[]): string {
  const namesOf = (cellsOf: (event: FinishedEvent) => Cells): string[] => [
    ...new Set(events.flatMap((event) => cellsOf(event).map(([name]) => name))),
  ];
  const fields = namesOf(({ header = {} }) => Object.entries(header));
  const observables = namesOf((event) => observablesAt(event, 0));
  const taken = ['name', 'time', ...observables];
  const rows = events.flatMap((event) => {
    const header = new Map(Object.entries(event.header ?? {}));
    return times.map((time, frame) => {
      const own = new Map(observablesAt(event, frame));
      return [
        event.name,
        time,
        ...fields.map((name) => header.get(name)),
        ...observables.map((name) => own.get(name)),
      ];
    });
  });
  const headings = fields.map((name) => (taken.includes(name) ? `header.${name}` : name));
  return csvOf([['name', 'time', ...headings, ...observables], ...rows]);
}

function assertApart({ request, destination, events }: TransportRun, path: string): void {
  if (/[/\\]$/.test(path))
    throw new InputError(`--table ${path} names a folder. Give a file, such as table.csv.`);
  assertSparesInputs([path], inputsOf(request));
  if (!destination) return;
  const results = events.map(({ name }) => join(destination.folder, destination.fileOf(name)));
  if (results.some((result) => resolve(result) === resolve(path))) {
    throw new InputError(`--table and --out both write ${path}. Give the table another name.`);
  }
}

/** Does the work of a run, and writes its table if one was asked for. It refuses first if a file would be lost. */
export async function withTable(run: TransportRun, work: () => Promise<Done>): Promise<Done> {
  const { request, destination, events, fingerprint } = run;
  const { table: path, times, workspace } = request;
  if (path === undefined) return work();
  assertApart(run, path);
  makeOutputFolder(dirname(path));
  const folder = destination?.isFolder ? destination.folder : undefined;
  const journal = folder ? join(folder, JOURNAL_FOLDER) : join(workspace, BATCHES_FOLDER);
  const record = fingerprintOf({ fingerprint, names: events.map(({ name }) => name) });
  const found = isTaken(path) ? await hashFile(path).catch(() => undefined) : undefined;
  const isOwn = found !== undefined && found === (await tableIn(journal, record));

  return withOutputFile(
    path,
    { overwrite: request.overwrite || isOwn, option: '--table' },
    async () => {
      const done = await work();
      const finished = done.events.filter((event) => 'observables' in event);
      if (finished.length === 0) return done;
      await writeText(path, [tableText(times, finished)]);
      // The workspace keeps a journal only until the batch is whole.
      if (folder || finished.length < events.length) {
        await noteTable(journal, record, await hashFile(path));
      } else if (await clearTable(journal, record)) {
        await rmdir(journal).catch(() => {});
      }
      return done;
    },
  );
}
