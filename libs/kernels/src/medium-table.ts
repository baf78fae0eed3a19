import type { SimdModule } from '@ektlab/base';
import { cubicWeights } from './cubic.js';

/** The spacing of the tables in the logarithm of the scale. Interpolation then errs by 1e-4. */
const SPACING = 0.4;
/** The lattice has fewer scales than this within the range of double precision. */
const SCALES = 4096;
const MOST_CACHED_BYTES = 64e6;

export interface Blending {
  blend(target: number, tables: number, bytes: number, adds: boolean, ...shares: number[]): void;
}

/** Quadrature weights in a module's memory that depend on one scale of the medium. */
export interface MediumTable {
  readonly address: number;
  /**
   * Sets the weights for this scale, which must be positive and finite. Weights that depend on a
   * second quantity too come in numbered slices, and are linear in `slice` between two of them.
   */
  select(scale: number, slice?: number): void;
}

/**
 * Weights are dear and change slowly with the medium, so `tabulate` is called only on a lattice of
 * scales, when first needed, and the four nearest tables are blended. `bytes` is a multiple of 16.
 */
export function createMediumTable(
  module: SimdModule<Blending>,
  bytes: number,
  tabulate: (scale: number, slice: number) => Float32Array | Float64Array,
): MediumTable {
  const address = module.allocate(bytes);
  /** For four tables of an even slice, and of an odd one. */
  const rooms = [0, 1].map(() => ({
    address: module.allocate(4 * bytes),
    held: [NaN, NaN, NaN, NaN],
  }));
  const cache = new Map<number, Uint8Array>();

  function tableAt(key: number, index: number, slice: number): Uint8Array {
    const table =
      cache.get(key) ?? new Uint8Array(tabulate(Math.exp(index * SPACING), slice).buffer);
    if (cache.size * bytes > MOST_CACHED_BYTES) cache.clear();
    cache.set(key, table);
    return table;
  }

  function blendSlice(scale: number, slice: number, share: number, adds: boolean): void {
    const room = rooms[slice & 1];
    const position = Math.log(scale) / SPACING;
    const below = Math.floor(position);
    const shares = [0, 0, 0, 0];
    cubicWeights(position - below).forEach((weight, offset) => {
      const index = below - 1 + offset;
      const key = slice * SCALES + index;
      const slot = index & 3;
      shares[slot] = share * weight;
      if (room.held[slot] === key) return;
      new Uint8Array(module.buffer()).set(tableAt(key, index, slice), room.address + slot * bytes);
      room.held[slot] = key;
    });
    module.exports.blend(address, room.address, bytes, adds, ...shares);
  }

  function select(scale: number, slice = 0): void {
    const below = Math.floor(slice);
    blendSlice(scale, below, 1 + below - slice, false);
    if (slice > below) blendSlice(scale, below + 1, slice - below, true);
  }

  return { address, select };
}
