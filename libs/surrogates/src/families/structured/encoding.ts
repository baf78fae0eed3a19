import { InputError } from '@ektlab/base';
import type { Grid } from '@ektlab/grids';
import type { Scales } from '../../family/model.js';
import type { Encoder, GridEncoding } from '../../grid-network/encoding.js';
import { boostDirections, directionsOf } from '../../state/directions.js';
import type { FinalEquilibrium } from '../../state/final-equilibrium.js';
import { ANGULAR_CHANNELS, COLUMN_BLOCK, createAngularBands } from './angular-bands.js';
import { splitIntoBands, type AngularBands } from './angular-bands.js';
import { mediumSums, mediumWidth, withMedium, type MediumSums } from './medium.js';
import { createRadialStencils, gatherRays, scatterRays } from './radial-stencil.js';
import type { RadialNodes, RadialStencils } from './radial-stencil.js';
import { openScratch } from './scratch.js';

// The ray network. With u = p/T in the frame of the final equilibrium, one network maps the angular
// bands of u²(f − f_eq) along a ray to u³ ∂f/∂t along it. A boost takes rays to rays and stretches
// each by its Doppler factor, so nothing is ever interpolated in angle. A row holds all species,
// as [band][species][p], since they turn into each other along a ray. medium.ts may add to it.

/** Velocities are rounded to these steps, so that states nearly at rest share their tables. */
const STRETCH_STEP = 0.002;
const ABERRATION_STEP = 0.02;

/**
 * Bounds on the root mean square of u²(f − f_eq) as the network sees it; its output is scaled back
 * alike. Below the least, g(x) − g(0) would be lost to rounding. The greatest is approached
 * smoothly, so that no state lies far from the others.
 */
export function inputSizes({ plasma }: Grid): { least: number; greatest: number } {
  // A species that is missing is an ordinary departure, though a large one.
  return { least: 3e-4, greatest: 0.4 * plasma.species.length };
}

/** What is the same for all states that end in one equilibrium. */
interface Tables {
  readonly equilibrium: FinalEquilibrium;
  readonly thermal: MediumSums;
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
function tablesFor(
  modelGrid: Grid,
  grid: Grid,
  equilibrium: FinalEquilibrium,
  outputScale: readonly number[],
): Tables {
  const { temperature, velocity } = equilibrium;
  const { doppler } = boostDirections(directionsOf(grid), roundTo(STRETCH_STEP, velocity));
  const model = (factor: RadialNodes['factor']): RadialNodes => ({ p: modelGrid.p, factor });
  const own = (stretch: number, factor: RadialNodes['factor']): RadialNodes => ({
    p: grid.p.map((p) => (p * stretch) / temperature),
    factor,
  });
  let rateIn: RadialStencils | undefined;
  return {
    equilibrium,
    thermal: mediumSums(grid, equilibrium.f),
    deviation: createRadialStencils(grid.plasma, doppler, (stretch) => [
      own(stretch, (u) => u),
      model((u) => u),
    ]),
    rateIn: () =>
      (rateIn ??= createRadialStencils(grid.plasma, doppler, (stretch) => [
        own(stretch, (u) => u / (temperature * stretch)),
        model((u, i) => u * u * outputScale[i]),
      ])),
    rateOut: createRadialStencils(grid.plasma, doppler, (stretch) => [
      model((u, i) => 1 / (u * u * outputScale[i])),
      own(stretch, (u) => (temperature * stretch) / u),
    ]),
  };
}

function shape(grid: Grid): ReturnType<GridEncoding['shape']> {
  const outputs = grid.shells.length;
  const channels = grid.symmetry === 'isotropic' ? 1 : ANGULAR_CHANNELS;
  const inputs = channels * outputs + mediumWidth(grid);
  return { inputs, outputs, linearSkip: true, anchored: true };
}

function subtract(a: Float64Array, b: Float64Array, difference: Float64Array): void {
  for (let node = 0; node < a.length; node++) difference[node] = a[node] - b[node];
}

function inputGain(grid: Grid, profiles: Float32Array, shells: number): number {
  const { rays, rayShare } = grid;
  const { least, greatest } = inputSizes(grid);
  const columns = profiles.length / rays;
  let sum = 0;
  for (let ray = 0; ray < rays; ray++) {
    let squares = 0;
    for (let at = ray * columns; at < ray * columns + shells; at++)
      squares += profiles[at] * profiles[at];
    sum += rayShare[ray] * squares;
  }
  const size = Math.max(Math.sqrt(sum / shells), 1e-18);
  return Math.max(1, least / size) / Math.hypot(1, size / greatest);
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
  const { inputs: width, outputs: shells } = shape(modelGrid);
  const inputScale = Float32Array.from(scales?.input ?? Array(width).fill(1));
  const outputScale = scales?.output ?? Array<number>(shells).fill(1);
  const columns = isotropic ? shells : COLUMN_BLOCK * Math.ceil(shells / COLUMN_BLOCK);
  const bandWidth = width - mediumWidth(modelGrid);
  let last: Tables | undefined;
  /** Memory for the bands, where they are not the whole row. */
  let bands: Float32Array | undefined;

  return (f, equilibrium, spare) => {
    if (last?.equilibrium !== equilibrium)
      last = tablesFor(modelGrid, grid, equilibrium, outputScale);
    const tables = last;
    const scratch = openScratch();
    const deviation = scratch.reserve(f.byteLength);
    subtract(f, equilibrium.f, scratch.doubles(deviation, f.length));
    const sums = mediumSums(grid, f);
    const scatterers = sums.scatterers / tables.thermal.scatterers;
    const screeners = sums.screeners / tables.thermal.screeners;
    const profiles = gatherRays(scratch, tables.deviation, deviation, { columns });
    const values = scratch.floats(profiles, rays * columns);
    const gain = inputGain(grid, values, shells);
    const scale = inputScale.map((factor) => factor * gain);
    const split = (into?: Float32Array): Float32Array => {
      if (isotropic) return values.map((value, i) => value * scale[i]);
      const factors = scale.subarray(0, bandWidth);
      return splitIntoBands(
        scratch,
        bandsFor(grid, equilibrium),
        { profiles, columns },
        factors,
        into,
      );
    };
    if (width > bandWidth) bands = split(bands);
    const state = { grid, f, equilibrium, scatterers, screeners };

    return {
      inputs: bands ? withMedium(bands, state, tables.deviation, scale, spare) : split(spare),
      targets(rate) {
        const later = openScratch();
        const rows = gatherRays(later, tables.rateIn(), later.put(rate), {
          gain: gain / scatterers,
        });
        return later.floats(rows, rays * shells).slice();
      },
      rate: (outputs) => scatterRays(openScratch(), tables.rateOut, outputs, scatterers / gain),
    };
  };
}

export const rayEncoding: GridEncoding = {
  rowPerRay: true,
  scaled: true,
  relativeLoss: true,
  shape,
  createEncoder,
};
