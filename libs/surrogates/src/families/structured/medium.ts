// How a state's scatterers and screening differ from those of its final equilibrium.
//
// Soft scatterings diffuse f in p, and drag f(1 ± f)/T* towards p = 0. With quarks, a state is far
// from equilibrium for as long as their share is off, and a network that sees f alone learns that
// product poorly. So each of its rows ends with the drag along the ray, ln(T/T*) and ln m_D², all
// less their thermal values.
import { flavoursOf, type Grid } from '@ektlab/grids';
import type { RelaxingState } from '../../state/final-equilibrium.js';
import { shellTableOf } from '../../state/shells.js';
import { gatherRays, type RadialStencils } from './radial-stencil.js';
import { openScratch } from './scratch.js';

/** Both sum over the species with C_R/C_A. */
export interface MediumSums {
  /** ⟨f(1 ± f)⟩, to which scattering is nearly proportional. */
  readonly scatterers: number;
  /** ⟨f/p⟩, to which m_D² is proportional. */
  readonly screeners: number;
}

/** Nothing scatters in a full Fermi sea, where T/T* is taken to be this. */
export const MOST_COLDNESS = 1e3;

/** The number of a row's inputs that describe the medium. */
export function mediumWidth({ plasma, shells }: Grid): number {
  return flavoursOf(plasma) > 0 ? shells.length + 2 : 0;
}

export function mediumSums(grid: Grid, f: Float64Array): MediumSums {
  const { rays, volume } = grid;
  const { p, sign, colour } = shellTableOf(grid);
  let scatterers = 0;
  let screeners = 0;
  for (let shell = 0; shell < p.length; shell++) {
    const statistics = sign[shell];
    let particles = 0;
    let pairs = 0;
    for (let node = shell * rays; node < (shell + 1) * rays; node++) {
      const part = volume[node] * f[node];
      particles += part;
      pairs += part * f[node];
    }
    scatterers += colour[shell] * (particles + statistics * pairs);
    screeners += (colour[shell] * particles) / p[shell];
  }
  return { scatterers, screeners };
}

function dragOf({ grid, f, equilibrium }: RelaxingState, coldness: number): Float64Array {
  const { sign } = shellTableOf(grid);
  const { rays } = grid;
  const thermal = equilibrium.f;
  const drag = new Float64Array(f.length);
  for (let shell = 0; shell < sign.length; shell++) {
    const statistics = sign[shell];
    for (let node = shell * rays; node < (shell + 1) * rays; node++) {
      const own = f[node] * (1 + statistics * f[node]);
      drag[node] = coldness * own - thermal[node] * (1 + statistics * thermal[node]);
    }
  }
  return drag;
}

/**
 * Each ray's bands, and then its medium times `scale`. The state's sums are given over their thermal
 * values.
 */
export function withMedium(
  bands: Float32Array,
  state: RelaxingState & MediumSums,
  stencils: RadialStencils,
  scale: Float32Array,
  rows: Float32Array = new Float32Array(state.grid.rays * scale.length),
): Float32Array {
  const { rays } = state.grid;
  const { count } = stencils;
  const coldness = Math.min(state.screeners / state.scatterers, MOST_COLDNESS);
  const logarithms = [coldness, state.screeners].map(Math.log);
  const scratch = openScratch();
  const gathered = gatherRays(scratch, stencils, scratch.put(dragOf(state, coldness)), {});
  const drags = scratch.floats(gathered, rays * count);
  const [width, first] = [scale.length, bands.length / rays];
  for (let ray = 0; ray < rays; ray++) {
    const row = rows.subarray(ray * width, (ray + 1) * width);
    row.set(bands.subarray(ray * first, (ray + 1) * first));
    row.set(drags.subarray(ray * count, (ray + 1) * count), first);
    row.set(logarithms, first + count);
    for (let i = first; i < width; i++) row[i] *= scale[i];
  }
  return rows;
}
