// What `KoMPoST.exe setup.ini` does: one event, on KoMPoST's grid, into files of KoMPoST's names.
import { rmSync } from 'node:fs';
import { resolve } from 'node:path';
import {
  assertSparesInputs,
  InputError,
  isFile,
  isInputError,
  namesOneOf,
  rounded,
} from '@ektlab/base';
import { parseOptions } from '@ektlab/base/parse';
import {
  agree,
  kompostFiles,
  openEvents,
  readKompostSetup,
  writeKompostResult,
  type EventList,
  type KompostSetup,
  type NamedEvent,
} from '@ektlab/formats';
import { flagOf, settingsTakenBy } from '@ektlab/simulation';
import { hasSlices } from '@ektlab/transport';
import { assertReplaceable } from '@ektlab/workspace';
import type { z } from 'zod';
import type { TransportOutcome } from './request/outcome.js';
import type { RunListeners } from './request/run.js';
import { requestSchema, type ParsedRequest, type TransportListeners } from './request/schema.js';
import { performRequest } from './run-transport.js';

/** The options of `transport` that the setup leaves open: all but the event, its grid and its files. */
export const kompostSchema = requestSchema.omit({
  ...{ input: true, step: true, etaStep: true, etaAxis: true, slice: true, times: true },
  ...{ energy: true, size: true, cells: true, slices: true, etaSize: true },
  ...{ fixedGrid: true, latticeFrom: true },
  ...{ out: true, format: true, uncompressed: true, run: true, queue: true, allowOpenQueue: true },
} as const);

type KompostOptions = Readonly<z.output<typeof kompostSchema>>;

/** Removes the files that a setup would write, if it can be read as far as to name them. */
export function discardKompostResults(path: string): void {
  // A pipe could be read only once.
  if (!isFile(path)) return;
  try {
    const { outputs, inputs } = kompostFiles(path);
    const isInput = namesOneOf(inputs);
    for (const file of outputs) if (isFile(file) && !isInput(file)) rmSync(file);
  } catch (error) {
    if (!isInputError(error)) throw error;
  }
}

/** KoMPoST discards the header, and puts the first cell of MUSIC's file at −N/2 steps. */
function onKompostGrid(event: NamedEvent, { step, cellsOn }: KompostSetup): NamedEvent {
  const { source, lattice, reading } = event;
  if (hasSlices(lattice)) {
    throw new InputError(`${source} has slices in η, which KoMPoST has not. Use ektlab transport.`);
  }
  cellsOn(lattice);
  const corner = (-lattice.nx / 2) * step;
  const conflict = `${source} has a step of ${rounded(lattice.dx, 6)} fm, but afm is ${step}. As in KoMPoST, afm counts.`;
  return {
    ...event,
    lattice: { ...lattice, dx: step, dy: step, x0: corner, y0: corner },
    reading: { ...reading, step: 'afm' },
    warnings: [...event.warnings, ...(agree(lattice.dx, step) ? [] : [conflict])],
  };
}

/** The readers speak of `--times`, which is a key here. */
function inKompostWords(error: Error): never {
  error.message = error.message
    .replace('the first of --times', 'tIn')
    .replace('Start --times with', 'Set tIn to');
  throw error;
}

async function openInputFile(setup: KompostSetup): Promise<EventList> {
  const { events, close } = await openEvents([setup.input]);
  if (events.length > 1) {
    close();
    throw new InputError(
      `${setup.input} holds ${events.length} events. Give an InputFile with one.`,
    );
  }
  const [{ name, read }] = events;
  const readOnGrid: typeof read = async (options) =>
    onKompostGrid(
      await read({ ...options, fallbackStep: setup.step }).catch(inKompostWords),
      setup,
    );
  return { events: [{ name, read: readOnGrid }], close };
}

/** The options that the setup stands for, of those that were not given. */
function optionsOf(setup: KompostSetup, given: KompostOptions): Record<string, unknown> {
  const { times, collisions, nf, etaOverS, scale } = setup;
  const taken = settingsTakenBy({ times, collisions: given.collisions ?? collisions });
  const all = { times, collisions, nf, ...(taken.includes('etaOverS') && { etaOverS }), scale };
  return Object.fromEntries(
    Object.entries(all).filter(([name, value]) => value !== undefined && !(name in given)),
  );
}

/** Pipelines tell KoMPoST its cores through OpenMP. */
function openMpThreads(): number | undefined {
  return requestSchema.shape.workers.safeParse(Number(process.env.OMP_NUM_THREADS)).data;
}

/** Only KoMPoST's own files are replaced without --overwrite. */
async function assertTableIsFree(
  { table, overwrite }: KompostOptions,
  taken: readonly string[],
): Promise<void> {
  if (table === undefined) return;
  if (taken.some((file) => resolve(file) === resolve(table))) {
    throw new InputError(`--table ${table} is one of KoMPoST's files. Give it another name.`);
  }
  await assertReplaceable(table, { overwrite, option: '--table' });
}

/** Does what `ektlab kompost` does. If it fails, neither of the `files` is there. */
export async function performKompost(
  path: string,
  given: KompostOptions,
  listeners: TransportListeners,
): Promise<TransportOutcome & { readonly files: readonly string[] }> {
  const setup = readKompostSetup(path, given);
  const files = [setup.tensor, setup.music];
  assertSparesInputs(files, [path, setup.input]);
  await assertTableIsFree(given, [path, ...files]);
  for (const warning of setup.warnings) listeners.onWarning?.(warning);
  const options = optionsOf(setup, given);
  const flags = Object.entries(options).map(([name, value]) => `${flagOf(name)} ${value}`);
  listeners.onNotice?.(`${path} stands for ${flags.join(' ')}.`);

  const request: ParsedRequest = {
    workers: openMpThreads(),
    ...parseOptions(path, requestSchema, options),
    ...given,
    ...{ input: [setup.input], times: setup.times, fixedGrid: true },
    ...{ out: setup.music, format: 'music', overwrite: true },
  };
  const onResult: RunListeners['onResult'] = (result) =>
    writeKompostResult(setup.tensor, result, setup.cellsOn(result.lattice));
  try {
    const list = await openInputFile(setup);
    return { ...(await performRequest(request, { ...listeners, onResult }, list)), files };
  } catch (error) {
    for (const file of files.filter(isFile)) rmSync(file);
    throw error;
  }
}
