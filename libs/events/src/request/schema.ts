// The options of `ektlab transport` and `runTransport`: the settings of an evolution, and around
// them which events to run, where, and where to put them.
import { ETA_AXES, FORMAT_ENDINGS, type EventFormat } from '@ektlab/formats';
import { callback, OPTION } from '@ektlab/base/parse';
import { optionsUnder, positive, settingsSchema, whole } from '@ektlab/simulation';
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

const event = optionsUnder('Event');
const output = optionsUnder('Output');
const cores = optionsUnder('Cores');

export const requestSchema = z.strictObject({
  input: event(
    files,
    'events of TRENTo, TRENTo-3D, McDIPPER, KoMPoST, IP-Glasma or ektlab, gzipped or not',
    {
      placeholder: 'file...',
      knownAs: ['file', 'path'],
    },
  ),
  step: event(positive(0.1), 'the size of a cell, for a file that does not give it', {
    placeholder: 'fm',
    knownAs: ['afm', 'dx'],
  }),
  etaStep: event(positive(0.25), 'the step in η, for a 3D file that does not give it', {
    knownAs: ['deta', 'dz'],
  }),
  etaAxis: event(
    z.enum(ETA_AXES),
    'where η stands in a TRENTo-3D file that does not show it: first (version 2.0) or last (2018)',
  ),
  slice: event(
    z.number('Give the η of the slice, such as 0'),
    'evolve the nearest slice of a 3D file alone, as boost-invariant',
    { placeholder: 'eta', knownAs: ['eta'] },
  ),
  energy: event(
    z.string(),
    'T^ττ in GeV/fm³ at the first time, or τe in GeV/fm² at τ = 0, in x, y, r, phi and eta',
    {
      placeholder: 'formula',
      knownAs: ['formula'],
    },
  ),
  size: event(positive(20), "the side of the formula's square", { placeholder: 'fm' }),
  cells: event(cells, 'its cells: N, or Nx1 for an event that is uniform in y', {
    placeholder: 'n',
    separator: '[xX×]',
    knownAs: ['Ns'],
  }),
  slices: event(whole(1, 4096), "the formula's slices along the beam, for an event in 3+1D", {
    knownAs: ['nz', 'neta'],
  }),
  etaSize: event(positive(10), 'the length of all its slices, in η or, in a box, in fm'),

  ...settingsSchema.shape,

  out: output(
    z.string('Give a file or a folder').regex(/\S/),
    'a file or, for several events, a folder',
    { placeholder: 'path', knownAs: ['output'] },
  ),
  format: output(
    z.enum(Object.keys(FORMAT_ENDINGS) as EventFormat[]),
    'h5 with every time; kompost or music with the last',
    { default: DEFAULT_FORMAT },
  ),
  uncompressed: output(z.boolean(), 'write HDF5 that is larger, but in less time'),
  run: output(folderName, 'keep the results in the workspace, for the dashboard', {
    placeholder: 'name',
  }),
  table: output(
    z.string('Give a file, such as table.csv').regex(/\S/),
    "a CSV row for each event and time, with the observables and the input's header",
    { placeholder: 'file', knownAs: ['csv'] },
  ),
  overwrite: output(z.boolean(), 'replace what is there (default: refuse)', {
    knownAs: ['force', 'replace'],
  }),
  checkpointEvery: output(
    z.number('Give a number of seconds, such as 600').min(0),
    'the time between the checkpoints of an event (default: as often as costs 4% of the time)',
    { placeholder: 'seconds', knownAs: ['checkpoint'] },
  ),
  workspace: output(z.string(), 'where runs are kept', {
    placeholder: 'folder',
    default: DEFAULT_WORKSPACE,
  }).default(DEFAULT_WORKSPACE),

  workers: cores(whole(1, 1024), 'cores to use (default: all)', {
    knownAs: ['threads', 'n_jobs', 'cores', 'concurrency'],
  }),
  queue: cores(z.string(), 'send the work to `ektlab worker`s through Redis', {
    placeholder: 'url',
  }),
  allowOpenQueue: cores(z.boolean(), 'accept a Redis beyond loopback that needs no password'),
});

export const listenersSchema = z
  .strictObject({
    /** Stops the work. An event that runs alone may first save a checkpoint. The same call resumes. */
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
