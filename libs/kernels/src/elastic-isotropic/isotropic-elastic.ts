import { instantiate } from '@ektlab/base';
import { OCCUPANCY_FLOOR, type Grid } from '@ektlab/grids';
import type { Physics } from '../collision-kernel.js';
import { createMediumTable, type Blending } from '../medium-table.js';
import { mediumOf } from '../medium.js';
import { transfersOf, type Transfer } from './transitions.js';
import { contactCoefficients, exchangeCoefficients } from './weights.js';

interface Exports extends Blending {
  toEntropic(values: number, count: number, floor: number): void;
  scatter(
    transitions: number,
    count: number,
    weights: number,
    values: number,
    scratch: number,
    deposits: number,
    entropic: boolean,
  ): void;
}

/** The sizes of the records in assembly/elastic-isotropic, each of which holds both lanes. */
const TRANSITION_BYTES = 144;
const WEIGHT_BYTES = 32;
const SCRATCH_BYTES = 48;

/** Two transfers that share the SIMD lanes, and the records they take up. */
interface Pair {
  readonly lanes: readonly Transfer[];
  readonly start: number;
  readonly count: number;
}

function pairUp(transfers: Transfer[]): Pair[] {
  const pairs: Pair[] = [];
  let start = 0;
  for (let n = 0; n < transfers.length; n += 2) {
    const lanes = transfers.slice(n, n + 2);
    const count = Math.max(...lanes.map(({ transitions }) => transitions.length));
    pairs.push({ lanes, start, count });
    start += count;
  }
  return pairs;
}

/** The shorter lane is left with records of zero width, which move nothing. */
function packTransitions(pairs: Pair[], buffer: ArrayBuffer, address: number): void {
  const integers = new Uint32Array(buffer, address);
  const doubles = new Float64Array(buffer, address);
  for (const { lanes, start } of pairs) {
    lanes.forEach((transfer, lane) => {
      transfer.transitions.forEach(({ from, to, width, sum }, i) => {
        const offset = (start + i) * TRANSITION_BYTES;
        integers[offset / 4 + lane] = from.below;
        integers[offset / 4 + 2 + lane] = to.below;
        const [, ...contact] = contactCoefficients(transfer, sum);
        [from.fraction, to.fraction, width, sum * sum, 1 / sum, ...contact].forEach(
          (value, field) => (doubles[offset / 8 + 2 * (field + 1) + lane] = value),
        );
      });
    });
  }
}

/** ∂f/∂t from elastic scattering on an isotropic grid, by quadrature over `transferCount` ω. */
export function createIsotropicElastic(
  grid: Grid,
  { lambda, screening, interpolation }: Physics,
  transferCount: number,
): (f: Float64Array) => Float64Array {
  const { size } = grid;
  const unit = grid.p[size - 1];
  const nodes = grid.p.map((p) => p / unit);
  const pairs = pairUp(transfersOf(nodes, transferCount));
  const records = pairs.reduce((sum, { count }) => sum + count, 0);
  const entropic = interpolation === 'entropic';

  const module = instantiate<Exports>('elastic-isotropic', records * TRANSITION_BYTES);
  const { toEntropic, scatter } = module.exports;
  const transitions = module.allocate(records * TRANSITION_BYTES);
  const values = module.allocate(8 * (size + 1));
  const scratch = module.allocate(2 * size * SCRATCH_BYTES);
  const deposits = module.allocate(16 * (size + 1));
  packTransitions(pairs, module.buffer(), transitions);

  const constants = pairs.map(({ lanes }) =>
    lanes.map((lane) => lane.transitions.map(({ sum }) => contactCoefficients(lane, sum)[0])),
  );
  const weights = createMediumTable(module, records * WEIGHT_BYTES, (debyeMass2) => {
    const table = new Float64Array((records * WEIGHT_BYTES) / 8);
    pairs.forEach(({ lanes, start }, pair) => {
      lanes.forEach((transfer, lane) => {
        const exchange = exchangeCoefficients(transfer, debyeMass2, screening);
        constants[pair][lane].forEach((constant, i) => {
          table[4 * (start + i) + lane] = exchange[2 * i];
          table[4 * (start + i) + 2 + lane] = exchange[2 * i + 1] + constant;
        });
      });
    });
    return table;
  });

  const state = new Float64Array(module.buffer(), values, size);
  // One pair for each cell, with an empty cell before the first node.
  const cells = new Float64Array(module.buffer(), deposits, 2 * (size + 1));
  const scale = (lambda ** 2 * unit ** 4) / (2 ** 8 * Math.PI ** 5);

  return (f) => {
    const rate = new Float64Array(size);
    const { debyeMass2 } = mediumOf(grid, f, lambda);
    if (!(debyeMass2 > 0 && debyeMass2 < Infinity)) return rate.fill(debyeMass2 === 0 ? 0 : NaN);
    weights.select(debyeMass2 / unit ** 2);
    state.set(f);
    if (entropic) toEntropic(values, size, OCCUPANCY_FLOOR);
    cells.fill(0);
    for (const { start, count } of pairs) {
      const first = transitions + start * TRANSITION_BYTES;
      const firstWeight = weights.address + start * WEIGHT_BYTES;
      scatter(first, count, firstWeight, values, scratch, deposits + 16, entropic);
    }
    for (let i = 0; i < size; i++) {
      rate[i] = (scale * (cells[2 * i + 1] + cells[2 * i + 2])) / grid.radialVolume[i];
    }
    return rate;
  };
}
