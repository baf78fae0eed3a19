// The options that decide how an event evolves. One that is entered here is a flag of
// `ektlab transport` and an option of the library, and reaches `transport` under its name.
import { DEFAULT_PHYSICS, INTERPOLATIONS, SCREENINGS } from '@ektlab/kernels';
import { numbers } from '@ektlab/base/parse';
import { DEFAULT_SAMPLES, probeOptions } from '@ektlab/probes';
import {
  GEOMETRIES,
  HYDRO_LIMIT,
  MATCHES,
  SOLVER_DEFAULTS,
  STARTS,
  TRANSPORT_DEFAULTS,
} from '@ektlab/transport';
import { z } from 'zod';
import { between, optionsUnder, positive, whole } from './option.js';

function areRising(times: readonly number[]): boolean {
  return times[0] >= 0 && times.every((time, at) => at === 0 || time > times[at - 1]);
}

const times = numbers('0.2, 0.6, 1.2').refine(
  areRising,
  'Give rising times that are not negative, such as 0.2, 0.6, 1.2',
);

const collisions = z.enum(
  ['closure', 'solver', 'rta', 'none'],
  'Use closure (QCD), solver (QCD, for small grids), rta (a relaxation time) or none (free streaming)',
);

const VISCOSITY = 'Give a positive number, such as 0.16, or a formula in T';
/** A decimal comma is no formula. */
const viscosity = z.union(
  [
    z.number(VISCOSITY).positive(),
    z.string().refine((text) => !/^[\s\d]*(,[\s\d]*)?$/.test(text) || Number(text) > 0, VISCOSITY),
  ],
  VISCOSITY,
);

/** A uniform event costs next to nothing, and is what is held against exact results. */
export const EVENT_SAMPLES = { usual: DEFAULT_SAMPLES, uniform: 4 * DEFAULT_SAMPLES };

const LIST = '\\s*,\\s*|\\s+';

const event = optionsUnder('Event');
const evolution = optionsUnder('Evolution');
const resolution = optionsUnder('Resolution');
const solver = optionsUnder('Solver');
const probes = optionsUnder('Photons and dileptons');
const output = optionsUnder('Output');

export const settingsSchema = z.strictObject({
  scale: event(positive(18), 'multiplies the input', {
    default: 1,
    knownAs: ['normFactor', 'normalization', 'norm'],
  }),
  start: event(z.enum(STARTS), 'the momenta at the first time: glasma or thermal', {
    default: TRANSPORT_DEFAULTS.start,
  }),
  squeeze: event(between(1, 1e4), 'the anisotropy of the glasma start', {
    placeholder: 'ξ',
    default: TRANSPORT_DEFAULTS.squeeze,
    knownAs: ['xi', 'ξ'],
  }),
  quarkShare: event(
    between(0, 1),
    "the quarks' share of the first energy (default: the file's own, or else 0 for glasma and their thermal share for thermal)",
    { knownAs: ['quarkFraction', 'quarks'] },
  ),

  times: evolution(times, 'when to report, in fm; the event is given at t0, which may be 0', {
    placeholder: 't0,t1,…',
    separator: LIST,
    knownAs: ['tIn', 'tOut', 'tau', 't_eval'],
  }).unwrap(),
  latticeFrom: evolution(
    between(1e-4, 100),
    'when the lattice takes over from a start at 0 (default: chosen from the event)',
    { placeholder: 'fm' },
  ),
  collisions: evolution(collisions, 'closure, solver, rta or none', {
    default: 'closure',
    knownAs: ['kernel'],
  }),
  nf: evolution(
    whole(0, 6),
    "flavours of massless quarks; the pretrained closure takes 0 or 3 (default: the model's, or else 0)",
    {
      knownAs: ['flavours', 'flavors', 'N_f'],
    },
  ),
  model: evolution(
    z.string(),
    "the closure's ensemble (default: a pretrained one, for λ from 2 to 20)",
    {
      placeholder: 'folder',
    },
  ),
  errorBars: evolution(
    z.boolean(),
    'give the mean of its members with 95% error bars; each member evolves the whole event',
    {
      knownAs: ['errors', 'members'],
    },
  ),
  etaOverS: evolution(
    viscosity,
    "η/s, or a formula for it in T in GeV; rta needs it (default: the kernel's own)",
    {
      placeholder: 'x',
      knownAs: ['viscosity', 'eta_s'],
    },
  ),
  geometry: evolution(z.enum(GEOMETRIES), 'bjorken or box', {
    default: TRANSPORT_DEFAULTS.geometry,
    knownAs: ['expansion'],
  }),
  periodic: evolution(
    z.boolean(),
    'join opposite edges of the plane, and in a box those in z (default: vacuum surrounds the event)',
  ),
  fixedGrid: evolution(z.boolean(), "keep the input's grid (default: it grows with the event)"),

  timeStep: resolution(
    between(1e-4, 1),
    `the step over the shortest scale (default: ${TRANSPORT_DEFAULTS.timeStep}, or with the closure chosen from the event)`,
    {
      knownAs: ['dt'],
    },
  ),
  azimuths: resolution(
    z.int('Give a multiple of 4, from 8 to 1024').min(8).max(1024).multipleOf(4),
    'rays in each ring, a multiple of 4 (default: chosen from the event)',
  ),
  polarStep: resolution(
    between(0.02, 1),
    'the spacing of the rings in rapidity (default: chosen from the event)',
  ),

  lambda: evolution(positive(10), "the 't Hooft coupling", {
    placeholder: 'λ',
    default: DEFAULT_PHYSICS.lambda,
    knownAs: ['coupling', 'λ'],
  }),
  screening: solver(z.enum(SCREENINGS), 'isoHTL or debye', { default: DEFAULT_PHYSICS.screening }),
  interpolation: solver(z.enum(INTERPOLATIONS), 'entropic or linear', {
    default: DEFAULT_PHYSICS.interpolation,
  }),
  nodes: solver(whole(12, 128), 'nodes in p_T on each ray', { default: SOLVER_DEFAULTS.nodes }),
  momenta: solver(whole(12, 64), "nodes in p in a cell's rest frame", {
    default: SOLVER_DEFAULTS.momenta,
  }),
  events: solver(whole(256, 2 ** 21), 'elastic scatterings in one evaluation', {
    default: SOLVER_DEFAULTS.events,
  }),
  seed: solver(
    whole(0, Number.MAX_SAFE_INTEGER),
    'the seed of those scatterings, and of photons and dileptons',
    {
      default: SOLVER_DEFAULTS.seed,
      knownAs: ['random_state', 'rng'],
    },
  ),

  photons: probes(
    probeOptions.shape.photons.unwrap(),
    'give the photons at these p_T, in GeV; it needs --nf',
    {
      placeholder: 'pt,…',
      separator: LIST,
      knownAs: ['pt'],
    },
  ),
  dileptons: probes(
    probeOptions.shape.dileptons.unwrap(),
    'give the dileptons at these masses, in GeV; it needs --nf',
    {
      placeholder: 'm,…',
      separator: LIST,
      knownAs: ['masses'],
    },
  ),
  probeSamples: probes(
    whole(16, 2 ** 26),
    `the effort of their Monte Carlo; four times as many halve its error (default: ${EVENT_SAMPLES.usual}, or ${EVENT_SAMPLES.uniform} for one cell)`,
    {
      knownAs: ['samples'],
    },
  ),

  eos: output(
    z.string('Give conformal, hotqcd or a file').regex(/\S/),
    'the equation of state of the hydrodynamics that follows: conformal, hotqcd or a file',
    { placeholder: 'name', default: 'conformal', knownAs: ['equationOfState'] },
  ),
  match: output(z.enum(MATCHES), 'what the hand-over to it keeps: energy or entropy', {
    default: 'energy',
    knownAs: ['matching'],
  }),
  regulator: output(
    z.number(`Give the largest inverse Reynolds number, such as ${HYDRO_LIMIT}`).min(0),
    'scale π down to this inverse Reynolds number',
    { placeholder: 'limit' },
  ),
});

/** All that decides how an event evolves, as plain data. */
export type TransportSettings = Readonly<z.infer<typeof settingsSchema>>;
