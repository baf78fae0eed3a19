import type { SimdModule } from '@ektlab/base';
import { cubicWeights } from './cubic.js';

/** The spacing of the tables in the logarithm of the scale. Interpolation then errs by 1e-4. */
const SPACING = 0.4;
const MOST_CACHED_BYTES = 64e6;

export interface Blending {
  blend(target: number, bytes: number, ...coefficients: number[]): void;
}

/** Quadrature weights in a module's memory that depend on one scale of the medium. */
export interface MediumTable {
  readonly address: number;
  /** Sets the weights for this scale, which must be positive and finite. */
  select(scale: number): void;
}

/**
 * Weights are dear and change slowly with the medium, so `tabulate` is called only on a lattice of
 * scales, when first needed, and the four nearest tables are blended. `bytes` is a multiple of 16.
 */
export function createMediumTable(
  module: SimdModule<Blending>,
  bytes: number,
  tabulate: (scale: number) => Float32Array | Float64Array,
): MediumTable {
  const address = module.allocate(5 * bytes);
  const held = [NaN, NaN, NaN, NaN];
  const cache = new Map<number, Uint8Array>();

  function tableAt(index: number): Uint8Array {
    const table = cache.get(index) ?? new Uint8Array(tabulate(Math.exp(index * SPACING)).buffer);
    if (cache.size * bytes > MOST_CACHED_BYTES) cache.clear();
    cache.set(index, table);
    return table;
  }

  function select(scale: number): void {
    const position = Math.log(scale) / SPACING;
    const below = Math.floor(position);
    const coefficients = [0, 0, 0, 0];
    cubicWeights(position - below).forEach((weight, offset) => {
      const index = below - 1 + offset;
      const slot = index & 3;
      coefficients[slot] = weight;
      if (held[slot] === index) return;
      new Uint8Array(module.buffer()).set(tableAt(index), address + (1 + slot) * bytes);
      held[slot] = index;
    });
    module.exports.blend(address, bytes, ...coefficients);
  }

  return { address, select };
}
