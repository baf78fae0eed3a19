import { instantiate } from '@ektlab/base';
import { ENERGY_POWER, type Channel } from '../collisions/collisions.js';
import { isQuark } from '../fields/shares.js';
import { ratio } from '../fields/statistics.js';
import { TENSOR_COMPONENTS } from '../fields/tensor.js';
import { isEven, type Rays } from '../rays/rays.js';

/** Cells are turned between the layouts in groups of this many. */
export const GROUP = 4;
/** The most cells in a block. Their values stay in the cache while they collide. */
const BLOCK = 4 * GROUP;

/** A cell's place in the fields, its T^ττ, and its values as [channel][ray]. */
type Cell = { place: number; energy: number; values: Float32Array };

/** Works on the chunk of the fields that starts at the place `first`, with each cell's values side by side. */
interface CellBuffer {
  /** Sets the rays whose shares weigh the energy. */
  setRays(rays: Rays): void;
  fill(first: number, set: (values: Float32Array, place: number) => void): void;
  /** Lets `work` change the cells whose T^ττ is above `least`, a block at a time. */
  change(first: number, least: number, work: (cells: Cell[]) => Promise<void>): Promise<void>;
  /** Sets the chunk's part of these components of T^μν, and of the quarks' share of T^ττ. */
  measure(first: number, components: readonly Float64Array[], quarkShare?: Float64Array): void;
}

/** The exports of assembly/streaming/cells.ts, which documents them. */
interface Exports {
  gatherCells(rows: number, stride: number, fields: number, count: number, cells: number): void;
  scatterCells(rows: number, stride: number, fields: number, count: number, cells: number): void;
  energyOfCells(rows: number, stride: number, fields: number, weights: number, to: number): void;
  addToTensor(row: number, count: number, tensor: number, ...oddShareAndDirection: number[]): void;
}

/** What a buffer holds: a chunk of each field, and a block of cells. */
export function cellBufferBytes(fields: number, chunk: number): number {
  return 4 * fields * (chunk + Math.min(BLOCK, chunk));
}

/** A chunk is whole groups. */
export function createCellBuffer(
  fields: readonly Float32Array[],
  channels: readonly Channel[],
  chunk: number,
): CellBuffer {
  const module = instantiate<Exports>('streaming', cellBufferBytes(fields.length, chunk));
  const { gatherCells, scatterCells, energyOfCells, addToTensor } = module.exports;
  const size = fields.length;
  const stride = 4 * chunk;
  const most = Math.min(BLOCK, chunk);
  const buffer = module.allocate(size * stride);
  const block = module.allocate(4 * most * size);
  const weights = module.allocate(4 * size);
  const sums = module.allocate(4 * GROUP);
  const tensor = module.allocate(8 * TENSOR_COMPONENTS.length * chunk);
  const floats = (address: number, length: number): Float32Array =>
    new Float32Array(module.buffer(), address, length);
  const rows = fields.map((_, field) => floats(buffer + field * stride, chunk));
  const cells = Array.from({ length: most }, (_, cell) => floats(block + 4 * cell * size, size));
  const energies = floats(sums, GROUP);
  const energyChannels = [...channels.keys()].filter((at) => channels[at].power === ENERGY_POWER);
  const ofQuarks = energyChannels.filter((at) => isQuark(channels[at].species));
  const ofOthers = energyChannels.filter((at) => !ofQuarks.includes(at));
  let rays: Rays;
  const countAt = (first: number): number => Math.min(chunk, fields[0].length - first);

  function load(first: number, count: number): void {
    for (let at = 0; at < size; at++) rows[at].set(fields[at].subarray(first, first + count));
  }

  function store(first: number, count: number): void {
    for (let at = 0; at < size; at++) {
      fields[at].set(count === chunk ? rows[at] : rows[at].subarray(0, count), first);
    }
  }

  function addChannel(channel: number, count: number): void {
    const { share, x, y, z } = rays;
    const odd = Number(!isEven(z));
    for (let ray = 0; ray < rays.count; ray++) {
      const row = buffer + (channel * rays.count + ray) * stride;
      addToTensor(row, count, tensor, odd, share[ray], x[ray], y[ray], z[ray]);
    }
  }

  return {
    setRays(next) {
      rays = next;
      for (const at of energyChannels) floats(weights, size).set(rays.share, at * rays.count);
    },
    fill(first, set) {
      const count = countAt(first);
      for (let offset = 0; offset < count; offset += BLOCK) {
        const length = Math.min(BLOCK, count - offset);
        for (let cell = 0; cell < length; cell++) set(cells[cell], first + offset + cell);
        scatterCells(buffer + 4 * offset, stride, size, length, block);
      }
      store(first, count);
    },
    async change(first, least, work) {
      const count = countAt(first);
      let isChanged = false;
      load(first, count);
      for (let offset = 0; offset < count; offset += BLOCK) {
        const [start, length] = [buffer + 4 * offset, Math.min(BLOCK, count - offset)];
        const busy: Cell[] = [];
        for (let cell = 0; cell < length; cell++) {
          if (cell % GROUP === 0) energyOfCells(start + 4 * cell, stride, size, weights, sums);
          const energy = energies[cell % GROUP];
          if (energy > least)
            busy.push({ place: first + offset + cell, energy, values: cells[cell] });
        }
        if (busy.length === 0) continue;
        gatherCells(start, stride, size, length, block);
        await work(busy);
        scatterCells(start, stride, size, length, block);
        isChanged = true;
      }
      if (isChanged) store(first, count);
    },
    measure(first, components, quarkShare) {
      const count = countAt(first);
      load(first, count);
      const sum = new Float64Array(module.buffer(), tensor, components.length * count).fill(0);
      // The quarks' T^ττ is a partial sum of the whole, so rounding cannot lift their share above 1.
      for (const channel of ofQuarks) addChannel(channel, count);
      const quarks = sum.slice(0, count);
      for (const channel of ofOthers) addChannel(channel, count);
      quarkShare?.set(
        quarks.map((energy, cell) => ratio(energy, sum[cell])),
        first,
      );
      components.forEach((to, at) => to.set(sum.subarray(at * count, (at + 1) * count), first));
    },
  };
}
