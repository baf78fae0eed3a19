// The options that decide how an event evolves. One that is entered here is a flag of
// `ektlab transport` and an option of the library, and reaches `transport` under its name.
import { DEFAULT_PHYSICS, INTERPOLATIONS, SCREENINGS } from '@ektlab/kernels';
import { numbers } from '@ektlab/base/parse';
import {
  GEOMETRIES,
  HYDRO_LIMIT,
  SOLVER_DEFAULTS,
  STARTS,
  TRANSPORT_DEFAULTS,
} from '@ektlab/transport';
import { z } from 'zod';
import { between, option, positive, whole } from './option.js';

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

export const settingsSchema = z.strictObject({
  start: option(z.enum(STARTS), {
    group: 'Event',
    placeholder: 'kind',
    description: 'the momenta at the first time: glasma or thermal',
    default: TRANSPORT_DEFAULTS.start,
  }),
  squeeze: option(between(1, 1e4), {
    group: 'Event',
    placeholder: 'ξ',
    description: 'the anisotropy of the glasma start',
    default: TRANSPORT_DEFAULTS.squeeze,
    otherNames: ['xi', 'ξ'],
  }),

  times: option(times, {
    group: 'Evolution',
    placeholder: 't0,t1,…',
    separator: '\\s*,\\s*|\\s+',
    description: 'when to report, in fm; the event is given at t0',
    otherNames: ['tIn', 'tOut', 'tau', 't_eval'],
  }).unwrap(),
  collisions: option(collisions, {
    group: 'Evolution',
    placeholder: 'kind',
    description: 'closure, solver, rta or none',
    default: 'closure',
    otherNames: ['kernel'],
  }),
  model: option(z.string(), {
    group: 'Evolution',
    placeholder: 'folder',
    description: "the closure's ensemble (default: the pretrained one, at λ = 10)",
  }),
  errorBars: option(z.boolean(), {
    group: 'Evolution',
    description: 'run all its members, and give their mean with errors',
    otherNames: ['errors', 'members'],
  }),
  etaOverS: option(positive(0.16), {
    group: 'Evolution',
    placeholder: 'x',
    description: "η/s; rta needs it (default: the kernel's own)",
    otherNames: ['viscosity', 'eta_s'],
  }),
  geometry: option(z.enum(GEOMETRIES), {
    group: 'Evolution',
    placeholder: 'kind',
    description: 'bjorken or box',
    default: TRANSPORT_DEFAULTS.geometry,
    otherNames: ['expansion'],
  }),
  periodic: option(z.boolean(), {
    group: 'Evolution',
    description: 'join opposite edges (default: vacuum surrounds the event)',
  }),
  fixedGrid: option(z.boolean(), {
    group: 'Evolution',
    description: "keep the input's grid (default: it grows with the event)",
  }),

  timeStep: option(between(1e-4, 1), {
    group: 'Resolution',
    placeholder: 'x',
    description: 'the step over the shortest scale',
    default: TRANSPORT_DEFAULTS.timeStep,
    otherNames: ['dt'],
  }),
  azimuths: option(z.int('Give a multiple of 4, from 8 to 1024').min(8).max(1024).multipleOf(4), {
    group: 'Resolution',
    placeholder: 'n',
    description: 'rays in each ring, a multiple of 4 (default: chosen from the event)',
  }),
  polarStep: option(between(0.02, 1), {
    group: 'Resolution',
    placeholder: 'x',
    description: 'the spacing of the rings in rapidity (default: chosen from the event)',
  }),

  lambda: option(positive(10), {
    group: 'Solver',
    placeholder: 'λ',
    description: "the 't Hooft coupling",
    default: DEFAULT_PHYSICS.lambda,
    otherNames: ['coupling', 'λ'],
  }),
  screening: option(z.enum(SCREENINGS), {
    group: 'Solver',
    placeholder: 'kind',
    description: 'isoHTL or debye',
    default: DEFAULT_PHYSICS.screening,
  }),
  interpolation: option(z.enum(INTERPOLATIONS), {
    group: 'Solver',
    placeholder: 'kind',
    description: 'entropic or linear',
    default: DEFAULT_PHYSICS.interpolation,
  }),
  nodes: option(whole(12, 128), {
    group: 'Solver',
    placeholder: 'n',
    description: 'nodes in p_T on each ray',
    default: SOLVER_DEFAULTS.nodes,
  }),
  momenta: option(whole(12, 64), {
    group: 'Solver',
    placeholder: 'n',
    description: "nodes in p in a cell's rest frame",
    default: SOLVER_DEFAULTS.momenta,
  }),
  events: option(whole(256, 2 ** 21), {
    group: 'Solver',
    placeholder: 'n',
    description: 'elastic scatterings in one evaluation',
    default: SOLVER_DEFAULTS.events,
  }),
  seed: option(whole(0, Number.MAX_SAFE_INTEGER), {
    group: 'Solver',
    placeholder: 'n',
    description: 'the seed of those scatterings',
    default: SOLVER_DEFAULTS.seed,
    otherNames: ['random_state', 'rng'],
  }),

  regulator: option(
    z.number(`Give the largest inverse Reynolds number, such as ${HYDRO_LIMIT}`).min(0),
    {
      group: 'Output',
      placeholder: 'limit',
      description: 'scale π down to this inverse Reynolds number',
    },
  ),
});

/** All that decides how an event evolves, as plain data. */
export type TransportSettings = Readonly<z.infer<typeof settingsSchema>>;
