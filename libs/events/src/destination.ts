import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { assertSparesInputs, assertWritable, InputError } from '@ektlab/base';
import { assertFormat, FORMAT_ENDINGS, type EventFormat } from '@ektlab/formats';
import { DEFAULT_WORKSPACE, EVENTS_FOLDER, makeOutputFolder } from '@ektlab/workspace';
import type { TransportRequest } from './request.js';

/** Where the results go. */
export interface Destination {
  /** The file or the folder, as the user knows it. */
  readonly path: string;
  readonly folder: string;
  /** If not, `path` is the file of the one event. */
  readonly isFolder: boolean;
  readonly format: EventFormat;
  /** The name in `folder` of an event's file. */
  fileOf(event: string): string;
}

const LOOKS_LIKE_FILE = /\.(h5|hdf5?|txt|dat|csv|gz)$/i;

function pathOf({
  out,
  run,
  format,
  workspace = DEFAULT_WORKSPACE,
}: TransportRequest): string | undefined {
  if (out?.trim() === '') throw new InputError('--out is empty. Give a file or a folder.');
  if (run === undefined) return out;
  if (out !== undefined) throw new InputError('--run and --out both say where to write. Give one.');
  if (!/^[\p{L}\d][\p{L}\d_.+=-]{0,99}$/u.test(run)) {
    throw new InputError(
      `--run "${run}" cannot name a folder. Use letters, digits, -, _ and dots.`,
    );
  }
  if (format !== undefined && format !== 'h5') {
    throw new InputError(
      `--run is for the dashboard, which cannot show --format ${format}. Use --out.`,
    );
  }
  return join(workspace, EVENTS_FOLDER, run, '/');
}

function isFolder(path: string, count: number): boolean {
  const isThere = existsSync(path);
  if (/[/\\]$/.test(path) || (isThere && statSync(path).isDirectory())) return true;
  if (count > 1 && (isThere || LOOKS_LIKE_FILE.test(path))) {
    throw new InputError(
      `--out ${path} names a file, but there are ${count} events. Give a folder.`,
    );
  }
  return count > 1;
}

/** Makes the folder, and refuses now what could not be written later. */
export function prepareDestination(
  request: TransportRequest,
  names: readonly string[],
): Destination | undefined {
  const { format = 'h5', times, input = [] } = request;
  const path = pathOf(request);
  if (path === undefined) {
    if (request.format === undefined) return undefined;
    throw new InputError(`--format ${format} has nowhere to go. Add --out.`);
  }
  assertFormat(format, times);
  const destination: Destination = isFolder(path, names.length)
    ? {
        path,
        format,
        isFolder: true,
        folder: path,
        fileOf: (event) => event + FORMAT_ENDINGS[format],
      }
    : { path, format, isFolder: false, folder: dirname(path), fileOf: () => basename(path) };

  const paths = names.map((name) => join(destination.folder, destination.fileOf(name)));
  assertSparesInputs(paths, input);
  makeOutputFolder(destination.folder);
  assertWritable(paths[0]);
  return destination;
}

/** A file's ending that belies its format is more likely a slip than a wish. */
export function endingWarnings({ out, format = 'h5' }: TransportRequest): string[] {
  const isMisnamed = format === 'h5' ? /\.(txt|dat|csv|gz)$/i : /\.(h5|hdf5?)$/i;
  if (out === undefined || !isMisnamed.test(out)) return [];
  return [`${out} is written as --format ${format}, whatever its ending.`];
}
