// The options of `ektlab transport` and `runTransport`: the settings of an evolution, and around
// them which events to run, where, and where to put them.
import { FORMAT_ENDINGS, type EventFormat } from '@ektlab/formats';
import { callback, OPTION } from '@ektlab/base/parse';
import { option, positive, settingsSchema, whole } from '@ektlab/simulation';
import { DEFAULT_WORKSPACE } from '@ektlab/workspace';
import { z } from 'zod';

export const DEFAULT_FORMAT: EventFormat = 'h5';

const files = z.preprocess(
  (value: string | readonly string[]) => (typeof value === 'string' ? [value] : value),
  z.array(z.string(), "Give a list of files, such as ['0.dat']"),
);

const CELLS = 'Give N, or Nx1 for an event that is uniform in y (in a program, [N] or [N, 1])';
const cells = z.array(z.int(CELLS).min(1), CELLS).min(1).max(2).readonly();

const folderName = z
  .string('That cannot name a folder. Use letters, digits, -, _ and dots')
  .regex(/^[\p{L}\d][\p{L}\d_.+=-]{0,99}$/u);

export const requestSchema = z.strictObject({
  input: option(files, {
    group: 'Event',
    placeholder: 'file...',
    description: 'events of TRENTo, KoMPoST, IP-Glasma or ektlab, gzipped or not',
    otherNames: ['file', 'path'],
  }),
  step: option(positive(0.1), {
    group: 'Event',
    placeholder: 'fm',
    description: 'the size of a cell, for a file that does not give it',
    otherNames: ['afm', 'dx'],
  }),
  energy: option(z.string(), {
    group: 'Event',
    placeholder: 'formula',
    description: 'T^ττ in GeV/fm³ at the first time, in x, y, r and phi',
    otherNames: ['formula'],
  }),
  size: option(positive(20), {
    group: 'Event',
    placeholder: 'fm',
    description: "the side of the formula's square",
  }),
  cells: option(cells, {
    group: 'Event',
    placeholder: 'n',
    separator: '[xX×]',
    description: 'its cells: N, or Nx1 for an event that is uniform in y',
    otherNames: ['Ns'],
  }),

  ...settingsSchema.shape,

  out: option(z.string('Give a file or a folder').regex(/\S/), {
    group: 'Output',
    placeholder: 'path',
    description: 'a file or, for several events, a folder',
    otherNames: ['output'],
  }),
  format: option(z.enum(Object.keys(FORMAT_ENDINGS) as EventFormat[]), {
    group: 'Output',
    placeholder: 'kind',
    description: 'h5 with every time; kompost or music with the last',
    default: DEFAULT_FORMAT,
  }),
  run: option(folderName, {
    group: 'Output',
    placeholder: 'name',
    description: 'keep the results in the workspace, for the dashboard',
  }),
  overwrite: option(z.boolean(), {
    group: 'Output',
    description: 'replace what is there (default: refuse)',
    otherNames: ['force', 'replace'],
  }),
  workspace: option(z.string(), {
    group: 'Output',
    placeholder: 'folder',
    description: 'where runs are kept',
    default: DEFAULT_WORKSPACE,
  }).default(DEFAULT_WORKSPACE),

  workers: option(whole(1, 1024), {
    group: 'Cores',
    placeholder: 'n',
    description: 'cores to use (default: all)',
    otherNames: ['threads', 'n_jobs', 'cores', 'concurrency'],
  }),
  queue: option(z.string(), {
    group: 'Cores',
    placeholder: 'url',
    description: 'send the work to `ektlab worker`s through Redis',
  }),
  allowOpenQueue: option(z.boolean(), {
    group: 'Cores',
    description: 'accept a Redis beyond loopback that needs no password',
  }),
});

export const listenersSchema = z
  .strictObject({
    /** Stops the work at once. The same call resumes a batch. */
    signal: OPTION.signal,
    /** `fraction` runs from 0 to 1 over all the events. */
    onProgress: callback<(fraction: number) => void>(),
    /** Hears how each event was read, and when it is done or has failed. */
    onNotice: callback<(message: string) => void>(),
    onWarning: callback<(message: string) => void>(),
  })
  .partial();

/** What `ektlab transport` takes. Give `input`, or `energy` with `size` and `cells`. */
export type TransportRequest = Readonly<z.input<typeof requestSchema>>;

export type ParsedRequest = Readonly<z.output<typeof requestSchema>>;

/** What hears of a transport run's progress, and its signal to stop. */
export type TransportListeners = Readonly<z.infer<typeof listenersSchema>>;
