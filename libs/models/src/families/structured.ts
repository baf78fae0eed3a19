import { InputError, type Grid } from '@ektlab/grids';
import { boostDirections, directionsOf } from '../surrogate/directions.js';
import type { FinalEquilibrium } from '../surrogate/final-equilibrium.js';
import {
  ANGULAR_CHANNELS,
  createAngularBands,
  splitIntoBands,
  type AngularBands,
} from './angular-bands.js';
import type { Encoder, FamilyDefinition, Scales } from './family.js';
import { COLUMN_BLOCK } from './matrix-product.js';
import { applyStencil, createRadialStencil, type RadialStencil } from './radial-stencil.js';

// The ray network. With u = p/T in the frame of the final equilibrium, one network maps the angular
// bands of u²(f − f_eq) along a ray to u³ ∂f/∂t along it. A boost takes rays to rays and stretches
// each by its Doppler factor, so nothing is ever interpolated in angle.

/** Velocities are rounded to these steps, so that states nearly at rest share their tables. */
const STRETCH_STEP = 0.002;
const ABERRATION_STEP = 0.02;

/** Smaller inputs are magnified to this, lest g(x) − g(0) be lost to single-precision rounding. */
export const LEAST_INPUT = 1e-3;

interface RayStencils {
  readonly deviation: RadialStencil;
  readonly rateIn: RadialStencil;
  readonly rateOut: RadialStencil;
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

/** ∂f/∂t scales as T, and p ∂f/∂t is a Lorentz scalar. */
function stencilsFor(modelGrid: Grid, grid: Grid, equilibrium: FinalEquilibrium): RayStencils[] {
  const { temperature, velocity } = equilibrium;
  const { doppler } = boostDirections(directionsOf(grid), roundTo(STRETCH_STEP, velocity));
  const byStretch = new Map<number, RayStencils>();
  const create = (stretch: number): RayStencils => {
    const own = grid.p.map((p) => (p * stretch) / temperature);
    const model = modelGrid.p;
    const unit = temperature * stretch;
    return {
      deviation: createRadialStencil({ p: own, factor: (u) => u }, { p: model, factor: (u) => u }),
      rateIn: createRadialStencil(
        { p: own, factor: (u) => u / unit },
        { p: model, factor: (u) => u * u },
      ),
      rateOut: createRadialStencil(
        { p: model, factor: (u) => 1 / (u * u) },
        { p: own, factor: (u) => unit / u },
      ),
    };
  };
  return Array.from(doppler, (stretch) => {
    const stencils = byStretch.get(stretch) ?? create(stretch);
    byStretch.set(stretch, stencils);
    return stencils;
  });
}

function shape({ p, symmetry }: Grid): ReturnType<FamilyDefinition['shape']> {
  const channels = symmetry === 'isotropic' ? 1 : ANGULAR_CHANNELS;
  return { inputs: channels * p.length, outputs: p.length, linearSkip: true, anchored: true };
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
  const outputScale = Float32Array.from(scales?.output ?? Array(momenta).fill(1));
  const columns = isotropic ? momenta : COLUMN_BLOCK * Math.ceil(momenta / COLUMN_BLOCK);
  const deviation = new Float64Array(grid.size);
  const line = { values: new Float64Array(momenta), start: 0, stride: 1 };
  let last: { equilibrium: FinalEquilibrium; stencils: RayStencils[] } | undefined;

  return (f, equilibrium) => {
    if (last?.equilibrium !== equilibrium) {
      last = { equilibrium, stencils: stencilsFor(modelGrid, grid, equilibrium) };
    }
    const { stencils } = last;
    const thermal = equilibrium.f;
    for (let node = 0; node < f.length; node++) deviation[node] = f[node] - thermal[node];
    const profiles = new Float32Array(rays * columns);
    for (let ray = 0; ray < rays; ray++) {
      applyStencil(
        stencils[ray].deviation,
        { values: deviation, start: ray, stride: rays },
        { values: profiles, start: ray * columns, stride: 1 },
      );
    }
    const gain = magnification(profiles);
    const scale = inputScale.map((factor) => factor * gain);

    return {
      inputs: isotropic
        ? profiles.map((value, i) => value * scale[i])
        : splitIntoBands(
            bandsFor(grid, equilibrium),
            { rows: rays, columns, values: profiles },
            scale,
          ),
      targets(rate) {
        const targets = new Float32Array(rays * momenta);
        for (let ray = 0; ray < rays; ray++) {
          applyStencil(stencils[ray].rateIn, { values: rate, start: ray, stride: rays }, line);
          for (let i = 0; i < momenta; i++) {
            targets[ray * momenta + i] = line.values[i] * outputScale[i] * gain;
          }
        }
        return targets;
      },
      rate(outputs) {
        const rate = new Float64Array(grid.size);
        const unscale = Float64Array.from(outputScale, (factor) => 1 / (factor * gain));
        for (let ray = 0; ray < rays; ray++) {
          for (let i = 0; i < momenta; i++)
            line.values[i] = outputs[ray * momenta + i] * unscale[i];
          applyStencil(stencils[ray].rateOut, line, { values: rate, start: ray, stride: rays });
        }
        return rate;
      },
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
