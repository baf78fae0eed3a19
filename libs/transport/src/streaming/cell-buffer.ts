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

/** What is done to the cells of a chunk. A cell's values are [channel][ray]. */
export interface CellWork {
  /** Whether the cell at this place, with this T^ττ, is to be changed. */
  takes(place: number, energy: number): boolean;
  /** Changes a block of those cells. */
  change(cells: Float32Array[], places: number[]): Promise<void>;
}

/** Works on the chunk of the fields that starts at the place `first`, with each cell's values side by side. */
interface CellBuffer {
  /** Sets the rays whose shares weigh the energy. */
  setRays(rays: Rays): void;
  fill(first: number, set: (values: Float32Array, place: number) => void): void;
  change(first: number, work: CellWork): Promise<void>;
  /** Sets the chunk's part of these components of T^μν, and of the quarks' share of T^ττ. */
  measure(first: number, components: readonly Float64Array[], quarkShare?: Float64Array): void;
}

/** The exports of assembly/streaming/cells.ts, which documents them. */
interface Exports {
  gatherCells(rows: number, stride: number, fields: number, count: number, cells: number): void;
  scatterCells(rows: number, stride: number, fields: number, count: number, cells: number): void;
  addEnergies(
    rows: number,
    stride: number,
    fields: number,
    weights: number,
    count: number,
    to: number,
  ): void;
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
  const { gatherCells, scatterCells, addEnergies, addToTensor } = module.exports;
  const size = fields.length;
  const perChannel = size / channels.length;
  const stride = 4 * chunk;
  const most = Math.min(BLOCK, chunk);
  const buffer = module.allocate(size * stride);
  const block = module.allocate(4 * most * size);
  const weights = module.allocate(4 * perChannel);
  const sums = module.allocate(4 * chunk);
  const tensor = module.allocate(8 * TENSOR_COMPONENTS.length * chunk);
  const floats = (address: number, length: number): Float32Array =>
    new Float32Array(module.buffer(), address, length);
  const rows = fields.map((_, field) => floats(buffer + field * stride, chunk));
  const cells = Array.from({ length: most }, (_, cell) => floats(block + 4 * cell * size, size));
  const energies = floats(sums, chunk);
  const energyChannels = [...channels.keys()].filter((at) => channels[at].power === ENERGY_POWER);
  const ofQuarks = energyChannels.filter((at) => isQuark(channels[at].species));
  const ofOthers = energyChannels.filter((at) => !ofQuarks.includes(at));
  let rays: Rays;
  const countAt = (first: number): number => Math.min(chunk, fields[0].length - first);

  /** Copies the cells from `from` to `to` of one channel of a chunk. */
  function load(channel: number, first: number, from: number, to: number): void {
    for (let at = channel * perChannel; at < (channel + 1) * perChannel; at++) {
      rows[at].set(fields[at].subarray(first + from, first + to), from);
    }
  }

  function store(first: number, from: number, to: number): void {
    for (let at = 0; at < size; at++) fields[at].set(rows[at].subarray(from, to), first + from);
  }

  /** The chunk's cells that `work` takes. The others may be most, so only their energy is loaded. */
  function loadTaken(first: number, count: number, work: CellWork): number[] {
    energies.fill(0);
    for (const channel of energyChannels) {
      load(channel, first, 0, count);
      addEnergies(buffer + channel * perChannel * stride, stride, perChannel, weights, count, sums);
    }
    const taken: number[] = [];
    for (let cell = 0; cell < count; cell++)
      if (work.takes(first + cell, energies[cell])) taken.push(cell);
    for (let channel = 0; channel < channels.length && taken.length > 0; channel++) {
      if (!energyChannels.includes(channel))
        load(channel, first, taken[0], taken[taken.length - 1] + 1);
    }
    return taken;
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
      floats(weights, perChannel).set(rays.share);
    },
    fill(first, set) {
      const count = countAt(first);
      for (let offset = 0; offset < count; offset += BLOCK) {
        const length = Math.min(BLOCK, count - offset);
        for (let cell = 0; cell < length; cell++) set(cells[cell], first + offset + cell);
        scatterCells(buffer + 4 * offset, stride, size, length, block);
      }
      store(first, 0, count);
    },
    async change(first, work) {
      const count = countAt(first);
      const taken = loadTaken(first, count, work);
      for (let next = 0; next < taken.length;) {
        const offset = taken[next] - (taken[next] % GROUP);
        const own: Float32Array[] = [];
        const places: number[] = [];
        for (; next < taken.length && taken[next] < offset + most; next++) {
          own.push(cells[taken[next] - offset]);
          places.push(first + taken[next]);
        }
        const length = taken[next - 1] + 1 - offset;
        gatherCells(buffer + 4 * offset, stride, size, length, block);
        await work.change(own, places);
        scatterCells(buffer + 4 * offset, stride, size, length, block);
      }
      if (taken.length > 0) store(first, taken[0], taken[taken.length - 1] + 1);
    },
    measure(first, components, quarkShare) {
      const count = countAt(first);
      for (const channel of energyChannels) load(channel, first, 0, count);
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
