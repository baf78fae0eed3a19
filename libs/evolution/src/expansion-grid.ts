import { InputError } from '@ektlab/base';
import { callback, knownAs, numbers, parseOptions } from '@ektlab/base/parse';
import {
  assertGridShape,
  createGrid,
  flavoursOption,
  landauTemperature,
  moments,
  radialMoment,
  sampleOnGrid,
  type Grid,
  type PlasmaDistribution,
} from '@ektlab/grids';
import { DEFAULT_PHYSICS, physicsOptions } from '@ektlab/kernels';
import { z } from 'zod';
import { evolveOptions } from './options.js';

const expansionGridOptions = z.strictObject({
  /** The state at the first time, as a function of p, cos θ, φ and the species. */
  distribution: knownAs(callback<PlasmaDistribution>(), 'f'),
  /** Flavours of massless quarks, from 0 to 6; none unless given. */
  nf: flavoursOption.optional(),
  /** The state's: 'isotropic', 'axial' or 'none'. */
  symmetry: z.enum(['isotropic', 'axial', 'none']).optional(),
  /** Its temperature, to within a factor of a few. */
  temperature: z.number().positive(),
  /** Those of the evolution. */
  times: evolveOptions.shape.times,
  collisions: evolveOptions.shape.collisions,
  /** The coupling; 10 unless given. */
  lambda: physicsOptions.shape.lambda,
  /** NPxNC or NPxNCxNF. Its nodes in cos θ crowd towards the equator just as the default's do. */
  shape: numbers('[32, 41]').optional(),
  pmin: z.number().optional(),
  pmax: z.number().optional(),
});

/** The state and times that `createExpansionGrid` must resolve. */
export type ExpansionGridOptions = z.input<typeof expansionGridOptions>;

/** Without collisions a grid is cheap, and soft particles stay soft, so it is finer. */
const RESOLUTIONS = {
  colliding: { momenta: 32, pmin: 0.05, knee: 0.7, polarStep: 0.14 },
  streaming: { momenta: 96, pmin: 0.002, knee: 0.1, polarStep: 0.05 },
};
/** Quarks are made at a rate that is flat in the softer momentum, so pmin takes a part of it away. */
const MOST_PMIN_WITH_QUARKS = 0.02;
const AZIMUTHS = 16;
const MOST_POLAR_NODES = 401;
/** ⟨p⁴⟩/⟨p³⟩ of a thermal state, over T. */
const THERMAL_HARDNESS = 5.95;

/** The scales of the state, from a grid that is far wider and finer than an evolution needs. */
function survey(
  options: ExpansionGridOptions,
): Record<'temperature' | 'hardness' | 'width', number> {
  const { temperature, pmin, pmax, nf } = options;
  const grid = createGrid({
    shape: [96, 101, options.symmetry === 'none' ? 8 : 1],
    temperature,
    pmin: pmin ?? 1e-3 * Math.min(temperature, pmax ?? Infinity),
    pmax: pmax ?? 300 * Math.max(temperature, pmin ?? 0),
    equatorFocus: 9,
    nf,
  });
  // Far out, a formula may overflow. The caller checks the state on the grid that is chosen.
  const f = sampleOnGrid(grid, options.distribution).map((x) => (x > 0 && x < Infinity ? x : 0));
  const { energy, pzz } = moments(grid, f);
  if (energy === 0) return { temperature, hardness: 0, width: 1 };
  return {
    temperature: landauTemperature(energy, grid.plasma),
    hardness: radialMoment(grid, f, 4) / radialMoment(grid, f, 3),
    width: Math.sqrt(pzz / energy),
  };
}

/** A grid that resolves this state through a Bjorken expansion, as it narrows about cos θ = 0. */
export function createExpansionGrid(options: ExpansionGridOptions): Grid {
  const parsed = parseOptions('createExpansionGrid', expansionGridOptions, options);
  const { times, collisions = true, lambda = DEFAULT_PHYSICS.lambda } = parsed;
  const stretch = times[times.length - 1] / times[0];
  if (!(times[0] > 0 && stretch >= 1 && stretch < Infinity)) {
    throw new InputError(
      `The expansion runs from τ = ${times[0]} to ${times.at(-1)}. Give rising times above 0.`,
    );
  }
  if (parsed.shape) assertGridShape(parsed.shape);
  const resolution = RESOLUTIONS[collisions ? 'colliding' : 'streaming'];
  const { temperature, hardness, width } = survey(parsed);

  // Streaming narrows the state as 1/τ until collisions, at a rate of about λ²T/100, hold it.
  const collisionTimes = (times[0] * temperature * lambda ** 2) / 100;
  const held = collisions ? Math.min(width / 2, 0.1 * collisionTimes ** 0.5) : 0;
  const narrowest = Math.max(width / stretch, held, 1e-6);
  const equatorFocus = Math.asinh(1 / (3 * narrowest));
  const polar = 1 + 2 * Math.ceil(Math.max(equatorFocus, 2) / resolution.polarStep);
  const pmin = Math.min(resolution.pmin, parsed.nf ? MOST_PMIN_WITH_QUARKS : Infinity);
  const azimuths = parsed.symmetry === 'none' ? AZIMUTHS : 1;

  return createGrid({
    shape: parsed.shape ?? [resolution.momenta, Math.min(polar, MOST_POLAR_NODES), azimuths],
    pmin: parsed.pmin ?? pmin * temperature,
    pmax: parsed.pmax ?? 15 * Math.max(temperature, hardness / THERMAL_HARDNESS),
    knee: resolution.knee * temperature,
    equatorFocus,
    nf: parsed.nf,
  });
}
