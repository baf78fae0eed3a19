import { InputError, type Grid } from '@ektlab/grids';
import { boostDirections, directionsOf } from '../surrogate/directions.js';
import type { FinalEquilibrium } from '../surrogate/final-equilibrium.js';
import { openScratch } from '../surrogate/simd.js';
import {
  ANGULAR_CHANNELS,
  COLUMN_BLOCK,
  createAngularBands,
  splitIntoBands,
  type AngularBands,
} from './angular-bands.js';
import type { Encoder, FamilyDefinition, Scales } from './family.js';
import {
  createRadialStencils,
  gatherRays,
  scatterRays,
  type RadialNodes,
  type RadialStencils,
} from './radial-stencil.js';

// The ray network. With u = p/T in the frame of the final equilibrium, one network maps the angular
// bands of u²(f − f_eq) along a ray to u³ ∂f/∂t along it. A boost takes rays to rays and stretches
// each by its Doppler factor, so nothing is ever interpolated in angle.

/** Velocities are rounded to these steps, so that states nearly at rest share their tables. */
const STRETCH_STEP = 0.002;
const ABERRATION_STEP = 0.02;

/** Smaller inputs are magnified to this, lest g(x) − g(0) be lost to single-precision rounding. */
export const LEAST_INPUT = 1e-3;

interface RayStencils {
  readonly deviation: RadialStencils;
  /** Only training needs these. */
  rateIn(): RadialStencils;
  readonly rateOut: RadialStencils;
}

function roundTo(step: number, velocity: readonly number[]): number[] {
  return velocity.map((value) => step * Math.trunc(value / step));
}

const knownBands = new WeakMap<Grid, { key: string; bands: AngularBands }>();

function bandsFor(grid: Grid, { velocity }: FinalEquilibrium): AngularBands {
  const rounded = roundTo(ABERRATION_STEP, velocity);
  const key = rounded.join();
  const known = knownBands.get(grid);
  if (known?.key === key) return known.bands;
  const bands = createAngularBands(boostDirections(directionsOf(grid), rounded));
  knownBands.set(grid, { key, bands });
  return bands;
}

/**
 * What is interpolated is u times f − f_eq or ∂f/∂t, since those tend to constants as u → 0.
 * ∂f/∂t scales as T, and p ∂f/∂t is a Lorentz scalar.
 */
function stencilsFor(
  modelGrid: Grid,
  grid: Grid,
  { temperature, velocity }: FinalEquilibrium,
  outputScale: readonly number[],
): RayStencils {
  const { doppler } = boostDirections(directionsOf(grid), roundTo(STRETCH_STEP, velocity));
  const model = (factor: RadialNodes['factor']): RadialNodes => ({ p: modelGrid.p, factor });
  const own = (stretch: number, factor: RadialNodes['factor']): RadialNodes => ({
    p: grid.p.map((p) => (p * stretch) / temperature),
    factor,
  });
  let rateIn: RadialStencils | undefined;
  return {
    deviation: createRadialStencils(doppler, (stretch) => [
      own(stretch, (u) => u),
      model((u) => u),
    ]),
    rateIn: () =>
      (rateIn ??= createRadialStencils(doppler, (stretch) => [
        own(stretch, (u) => u / (temperature * stretch)),
        model((u, i) => u * u * outputScale[i]),
      ])),
    rateOut: createRadialStencils(doppler, (stretch) => [
      model((u, i) => 1 / (u * u * outputScale[i])),
      own(stretch, (u) => (temperature * stretch) / u),
    ]),
  };
}

function shape({ p, symmetry }: Grid): ReturnType<FamilyDefinition['shape']> {
  const channels = symmetry === 'isotropic' ? 1 : ANGULAR_CHANNELS;
  return { inputs: channels * p.length, outputs: p.length, linearSkip: true, anchored: true };
}

function subtract(a: Float64Array, b: Float64Array, difference: Float64Array): void {
  for (let node = 0; node < a.length; node++) difference[node] = a[node] - b[node];
}

function magnification(values: Float32Array): number {
  let largest = 0;
  for (let i = 0; i < values.length && largest < LEAST_INPUT; i++) {
    largest = Math.max(largest, Math.abs(values[i]));
  }
  return largest > 1e-30 ? Math.max(1, LEAST_INPUT / largest) : 1;
}

function createEncoder(modelGrid: Grid, grid: Grid, scales?: Scales): Encoder {
  const isotropic = modelGrid.symmetry === 'isotropic';
  if (isotropic && grid.symmetry !== 'isotropic') {
    throw new InputError(
      `The model is isotropic, and the grid ${grid.shape.join('x')} is not. ` +
        'Use an anisotropic model, such as --model anisotropic.',
    );
  }
  const { rays } = grid;
  const { inputs: width, outputs: momenta } = shape(modelGrid);
  const inputScale = Float32Array.from(scales?.input ?? Array(width).fill(1));
  const outputScale = scales?.output ?? Array<number>(momenta).fill(1);
  const columns = isotropic ? momenta : COLUMN_BLOCK * Math.ceil(momenta / COLUMN_BLOCK);
  let last: { equilibrium: FinalEquilibrium; stencils: RayStencils } | undefined;

  return (f, equilibrium) => {
    if (last?.equilibrium !== equilibrium) {
      last = { equilibrium, stencils: stencilsFor(modelGrid, grid, equilibrium, outputScale) };
    }
    const { stencils } = last;
    const scratch = openScratch();
    const deviation = scratch.reserve(f.byteLength);
    subtract(f, equilibrium.f, scratch.doubles(deviation, f.length));
    const profiles = gatherRays(scratch, stencils.deviation, deviation, { columns });
    const values = scratch.floats(profiles, rays * columns);
    const gain = magnification(values);
    const scale = gain === 1 ? inputScale : inputScale.map((factor) => factor * gain);

    return {
      inputs: isotropic
        ? values.map((value, i) => value * scale[i])
        : splitIntoBands(scratch, bandsFor(grid, equilibrium), { profiles, columns }, scale),
      targets(rate) {
        const later = openScratch();
        const rows = gatherRays(later, stencils.rateIn(), later.put(rate), { gain });
        return later.floats(rows, rays * momenta).slice();
      },
      rate: (outputs) => scatterRays(openScratch(), stencils.rateOut, outputs, 1 / gain),
    };
  };
}

export const structured: FamilyDefinition = {
  rowPerRay: true,
  relativeLoss: true,
  constrained: true,
  shape,
  createEncoder,
};
