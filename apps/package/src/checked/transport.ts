import * as formats from '@ektlab/formats';
import * as events from '@ektlab/events';
import * as simulation from '@ektlab/simulation';
import * as transport from '@ektlab/transport';
import { checked } from './checked.js';
import { COURSE, PHYSICS } from './physics.js';
import {
  CALLBACK,
  FLAG,
  having,
  NUMBER,
  numbers,
  oneOf,
  rule,
  SEED,
  SIGNAL,
  TEXT,
  WORKERS,
} from './rule.js';

const FORMAT = oneOf(Object.keys(formats.FORMAT_ENDINGS));
const FILES = rule(
  "a list of files, such as ['0.dat']",
  (value) => Array.isArray(value) && value.every(TEXT.terms.accepts),
  (value) => (typeof value === 'string' ? [value] : value),
);

const SETTINGS = {
  times: COURSE.times.knownAs('tIn', 'tOut', 'tau'),
  collisions: TEXT.knownAs('kernel'),
  model: TEXT,
  errorBars: FLAG.knownAs('errors', 'members'),
  etaOverS: NUMBER.knownAs('viscosity', 'eta_s'),
  start: oneOf(transport.STARTS),
  squeeze: NUMBER.knownAs('xi', 'ξ'),
  geometry: oneOf(transport.GEOMETRIES).knownAs('expansion'),
  periodic: FLAG,
  fixedGrid: FLAG,
  timeStep: NUMBER.knownAs('dt'),
  azimuths: NUMBER,
  polarStep: NUMBER,
  regulator: NUMBER,
  ...PHYSICS,
  seed: SEED,
  events: NUMBER,
  nodes: NUMBER,
  momenta: NUMBER,
};

const LISTENERS = { signal: SIGNAL, onProgress: CALLBACK, onWarning: CALLBACK };

/**
 * Does what `ektlab transport` does. One event runs in this process on every core, and its failure
 * rejects. Several run as jobs, and each that fails has an `error` in the outcome.
 */
export const runTransport = checked('runTransport', events.runTransport, [
  {
    ...SETTINGS,
    input: FILES.knownAs('file', 'path'),
    step: NUMBER.knownAs('afm', 'dx'),
    energy: TEXT.knownAs('formula'),
    size: NUMBER,
    cells: numbers('[100] or [100, 1]').knownAs('Ns'),
    out: TEXT.knownAs('output'),
    overwrite: FLAG.knownAs('force', 'replace'),
    format: FORMAT,
    run: TEXT,
    workspace: TEXT,
    workers: WORKERS,
    queue: TEXT,
    allowOpenQueue: FLAG,
  },
  { ...LISTENERS, onNotice: CALLBACK },
]);

/** Evolves one event in this process, on every core unless `workers` says otherwise. */
export const evolveEvent = checked('evolveEvent', simulation.evolveEvent, [
  having('lattice', 'an event, as formulaEvent or the `read` of a listed event gives').required,
  SETTINGS,
  {
    ...LISTENERS,
    workers: WORKERS,
    memoryLimit: NUMBER,
    onEstimate: CALLBACK,
    onResolution: CALLBACK,
    onTrial: CALLBACK,
  },
]);

/**
 * Finds the events in files of TRENTo, KoMPoST, IP-Glasma, MUSIC or ektlab, told apart by content.
 * A file that cannot be read counts as one event, whose `read` rejects.
 */
export const openEvents = checked('openEvents', formats.openEvents, [FILES.required]);

/** The event whose T^ττ, in GeV/fm³, is a formula in x and y. */
export const formulaEvent = checked('formulaEvent', formats.formulaEvent, [
  TEXT.required,
  having('nx', 'a lattice, as squareLattice(size, cells) returns').required,
]);

/** Writes an evolved event, whole or not at all. Text is gzipped if the path ends in .gz. */
export const writeEvent = checked('writeEvent', formats.writeEvent, [
  TEXT.required,
  having('frames', 'what evolveEvent gives').required,
  FORMAT,
]);
