import { instantiate } from '@ektlab/base';
import { TENSOR_COMPONENTS } from '../fields/tensor.js';
import { isEven, type Rays } from '../rays/rays.js';

/** Cells are turned between the layouts in groups of this many. */
export const GROUP = 4;
/** The most cells in a block. Their values stay in the cache while they collide. */
export const BLOCK = 4 * GROUP;

/**
 * A chunk of cells, copied out of the fields so that each cell's values can lie side by side. An
 * `offset` names the block that starts there in the chunk. What a call returns holds until the next.
 */
interface CellBuffer {
  /** Sets the rays whose shares weigh the energy. */
  setRays(rays: Rays): void;
  /** Moves to the chunk that starts at this place of the fields, and returns its number of cells. */
  moveTo(place: number): number;
  load(): void;
  store(): void;
  /** The values of each cell of the block, as [channel][ray], once they are gathered. */
  cells(offset: number): Float32Array[];
  gather(offset: number): void;
  scatter(offset: number): void;
  /** T^ττ of each cell of the block. It needs no gathering. */
  energies(offset: number): Float32Array;
  /** T^μν of the chunk, as [component][cell]. */
  tensor(): Float64Array;
}

/** The exports of assembly/streaming/cells.ts, which documents them. */
interface Exports {
  gatherCells(rows: number, stride: number, fields: number, count: number, cells: number): void;
  scatterCells(rows: number, stride: number, fields: number, count: number, cells: number): void;
  energyOfCells(rows: number, stride: number, fields: number, weights: number, to: number): void;
  addToTensor(row: number, count: number, tensor: number, ...oddShareAndDirection: number[]): void;
}

/** `isEnergy` tells for each channel whether it counts towards T^μν. A chunk is whole groups. */
export function createCellBuffer(
  fields: readonly Float32Array[],
  isEnergy: readonly boolean[],
  chunk: number,
): CellBuffer {
  const module = instantiate<Exports>('streaming');
  const { gatherCells, scatterCells, energyOfCells, addToTensor } = module.exports;
  const size = fields.length;
  const stride = 4 * chunk;
  const most = Math.min(BLOCK, chunk);
  const buffer = module.allocate(size * stride);
  const block = module.allocate(4 * most * size);
  const weights = module.allocate(4 * size);
  const sums = module.allocate(4 * most);
  const tensor = module.allocate(8 * TENSOR_COMPONENTS.length * chunk);
  const floats = (address: number, length: number): Float32Array =>
    new Float32Array(module.buffer(), address, length);
  const rows = fields.map((_, field) => floats(buffer + field * stride, chunk));
  const cells = Array.from({ length: most }, (_, cell) => floats(block + 4 * cell * size, size));
  const energies = floats(sums, most);
  let rays: Rays;
  let [first, count] = [0, 0];
  const cellsIn = (offset: number): number => Math.min(BLOCK, count - offset);

  return {
    setRays(next) {
      rays = next;
      isEnergy.forEach((counts, channel) => {
        if (counts) floats(weights, size).set(rays.share, channel * rays.count);
      });
    },
    moveTo(place) {
      first = place;
      count = Math.min(chunk, fields[0].length - place);
      return count;
    },
    load() {
      for (let at = 0; at < size; at++) rows[at].set(fields[at].subarray(first, first + count));
    },
    store() {
      for (let at = 0; at < size; at++) {
        fields[at].set(count === chunk ? rows[at] : rows[at].subarray(0, count), first);
      }
    },
    cells: (offset) => cells.slice(0, cellsIn(offset)),
    gather: (offset) => gatherCells(buffer + 4 * offset, stride, size, cellsIn(offset), block),
    scatter: (offset) => scatterCells(buffer + 4 * offset, stride, size, cellsIn(offset), block),
    energies(offset) {
      for (let cell = 0; cell < cellsIn(offset); cell += GROUP) {
        energyOfCells(buffer + 4 * (offset + cell), stride, size, weights, sums + 4 * cell);
      }
      return energies.subarray(0, cellsIn(offset));
    },
    tensor() {
      const result = new Float64Array(module.buffer(), tensor, TENSOR_COMPONENTS.length * count);
      result.fill(0);
      const { share, x, y, z } = rays;
      const odd = Number(!isEven(z));
      for (let at = 0; at < size; at++) {
        const ray = at % rays.count;
        if (!isEnergy[Math.floor(at / rays.count)]) continue;
        addToTensor(buffer + at * stride, count, tensor, odd, share[ray], x[ray], y[ray], z[ray]);
      }
      return result;
    },
  };
}
