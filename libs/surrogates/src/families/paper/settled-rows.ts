import { instantiate } from '@ektlab/base';
import { thermalState, type Grid } from '@ektlab/grids';
import type { SettledEncoder } from '../../grid-network/encoding.js';

interface Loops {
  fromDoubles(doubles: number, count: number, factor: number, offset: number, floats: number): void;
  fromFloats(given: number, count: number, factor: number, floats: number): void;
}

/** p³(f − f_eq) and p³ ∂f/∂t of stored states, to the bit as the dense encoder gives them. */
export function createSettledEncoder(grid: Grid): SettledEncoder {
  const { p, rays, size } = grid;
  const thermal = thermalState(grid, 1);
  const simd = instantiate<Loops>('dense-rows');
  const [doubles, floats, result] = [8, 4, 4].map((bytes) => simd.allocate(bytes * (size + 1)));
  const givenF = new Float64Array(simd.buffer(), doubles, size);
  const [givenRate, row] = [floats, result].map((at) => new Float32Array(simd.buffer(), at, size));
  const { fromDoubles, fromFloats } = simd.exports;

  return ({ f, rate }, spare) => {
    givenF.set(f);
    for (let i = 0, node = 0; i < p.length; i++, node += rays) {
      fromDoubles(doubles + 8 * node, rays, p[i] ** 3, thermal[node], result + 4 * node);
    }
    spare.set(row);
    givenRate.set(rate);
    for (let i = 0, node = 0; i < p.length; i++, node += rays) {
      fromFloats(floats + 4 * node, rays, p[i] ** 3, result + 4 * node);
    }
    spare.set(row, size);
    return { inputs: spare.subarray(0, size), targets: spare.subarray(size) };
  };
}
