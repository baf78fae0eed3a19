import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { assertSparesInputs, assertWritable, InputError } from '@ektlab/base';
import { assertFormat, FORMAT_ENDINGS, type EventFormat, type ListedEvent } from '@ektlab/formats';
import { eosFileOf } from '@ektlab/simulation';
import { EVENTS_FOLDER, makeOutputFolder } from '@ektlab/workspace';
import { DEFAULT_FORMAT, type ParsedRequest } from './schema.js';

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

export const HDF5_ENDING = /\.(h5|hdf5?)$/i;
const TEXT_ENDING = /\.(txt|dat|csv|gz)$/i;

/** Every file that a request reads. */
export function inputsOf(request: ParsedRequest): string[] {
  return [request.input ?? [], eosFileOf(request) ?? []].flat();
}

function pathOf({ out, run, format, workspace }: ParsedRequest): string | undefined {
  if (run === undefined) return out;
  if (out !== undefined) throw new InputError('--run and --out both say where to write. Give one.');
  if (format !== undefined && format !== 'h5') {
    throw new InputError(
      `--run is for the dashboard, which cannot show --format ${format}. Use --out.`,
    );
  }
  return join(workspace, EVENTS_FOLDER, run, '/');
}

function namesFolder(path: string, count: number): boolean {
  const isThere = existsSync(path);
  if (/[/\\]$/.test(path) || (isThere && statSync(path).isDirectory())) return true;
  if (count > 1 && (isThere || HDF5_ENDING.test(path) || TEXT_ENDING.test(path))) {
    throw new InputError(
      `--out ${path} names a file, but there are ${count} events. Give a folder.`,
    );
  }
  return count > 1;
}

/** Makes the folder, and refuses now what could not be written later. */
export function prepareDestination(
  request: ParsedRequest,
  events: readonly ListedEvent[],
  onWarning?: (message: string) => void,
): Destination | undefined {
  const { format = DEFAULT_FORMAT, times } = request;
  const path = pathOf(request);
  if (path === undefined) {
    if (request.format === undefined) return undefined;
    throw new InputError(`--format ${format} has nowhere to go. Add --out.`);
  }
  assertFormat(format, { times });
  const isFolder = namesFolder(path, events.length);
  const folder = isFolder ? path : dirname(path);
  const fileOf = (event: string): string =>
    isFolder ? event + FORMAT_ENDINGS[format] : basename(path);

  const paths = events.map(({ name }) => join(folder, fileOf(name)));
  assertSparesInputs(paths, inputsOf(request));
  makeOutputFolder(folder);
  assertWritable(paths[0]);
  // A file's ending that belies its format is more likely a slip than a wish.
  if ((format === 'h5' ? TEXT_ENDING : HDF5_ENDING).test(path))
    onWarning?.(`${path} is written as --format ${format}, whatever its ending.`);
  return { path, folder, isFolder, format, fileOf };
}
