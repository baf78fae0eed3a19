import { instantiate } from '@ektlab/base';
import { degeneracyOf, OCCUPANCY_FLOOR, statisticsSign, type Grid } from '@ektlab/grids';
import type { Physics } from '../collision-kernel.js';
import { createMediumTable, type Blending } from '../medium-table.js';
import { mediumOf } from '../medium.js';
import { exchangesOf } from './exchanges.js';
import {
  FIELD_BYTES,
  pairUp,
  recordCount,
  seriesRecords,
  TRANSITION_FIELDS,
  transitionRecords,
} from './records.js';
import { transfersOf } from './transitions.js';

/** All but counts, signs and the floor are addresses. assembly/elastic-isotropic explains them. */
interface Exports extends Blending {
  toEntropic(values: number, count: number, sign: number, floor: number): void;
  select(transitions: number, count: number): void;
  occupy(values: number, sign: number, entropic: boolean, ends: number): void;
  join(
    lowerEnds: number,
    lowerSign: number,
    upperEnds: number,
    upperSign: number,
    flows: number,
  ): void;
  scatter(kinds: number, fixed: number, screened: number, flows: number): void;
  deposit(flows: number, lowerCells: number, upperCells: number): void;
}

/** The sizes of the scratch records in assembly/elastic-isotropic. */
const ENDS_BYTES = 2 * FIELD_BYTES;
const FLOW_BYTES = 3 * FIELD_BYTES;

/** ∂f/∂t from elastic scattering on an isotropic grid, by quadrature over `transferCount` ω. */
export function createIsotropicElastic(
  grid: Grid,
  { lambda, screening, interpolation }: Physics,
  transferCount: number,
): (f: Float64Array) => Float64Array {
  const momenta = grid.p.length;
  const unit = grid.p[momenta - 1];
  const nodes = grid.p.map((p) => p / unit);
  const pairs = pairUp(transfersOf(nodes, transferCount));
  const records = recordCount(pairs);
  const longest = Math.max(...pairs.map(({ count }) => count));
  const entropic = interpolation === 'entropic';
  const series = exchangesOf(grid.plasma).map((exchange) => ({
    ...exchange,
    ...seriesRecords(pairs, exchange, screening),
  }));

  // A medium table takes nine times its size.
  const fields = series.reduce((sum, each) => sum + each.fixedFields + 9 * each.screenedFields, 0);
  const module = instantiate<Exports>(
    'elastic-isotropic',
    records * (TRANSITION_FIELDS + fields) * FIELD_BYTES,
  );
  const { toEntropic, select, occupy, join, scatter, deposit } = module.exports;

  function store(table: Float64Array): number {
    const address = module.allocate(table.byteLength);
    new Float64Array(module.buffer(), address, table.length).set(table);
    return address;
  }

  const transitions = store(transitionRecords(pairs));
  const flows = module.allocate(2 * longest * FLOW_BYTES);
  const species = grid.plasma.species.map((each) => ({
    sign: statisticsSign(each),
    values: module.allocate(8 * (momenta + 1)),
    ends: module.allocate(longest * ENDS_BYTES),
    // One pair for each cell, with an empty cell before the first node.
    cells: module.allocate(FIELD_BYTES * (momenta + 1)) + FIELD_BYTES,
  }));
  const exchanges = series.map(({ kinds, mass, fixed, fixedFields, screened, screenedFields }) => ({
    kinds: kinds.map(([lower, upper]) => ({ lower: species[lower], upper: species[upper] })),
    mass,
    fixed: store(fixed),
    fixedBytes: fixedFields * FIELD_BYTES,
    screened: createMediumTable(module, records * screenedFields * FIELD_BYTES, screened),
    screenedBytes: screenedFields * FIELD_BYTES,
  }));
  const memory = new Float64Array(module.buffer());
  const scale = ((lambda / 3) ** 2 * unit ** 4) / (2 ** 11 * Math.PI ** 5);
  const perParticle = grid.volume.map((volume) => scale / (degeneracyOf(grid.plasma) * volume));

  function scatterPair(start: number, count: number): void {
    select(transitions + start * TRANSITION_FIELDS * FIELD_BYTES, count);
    for (const { values, sign, ends } of species) occupy(values, sign, entropic, ends);
    for (const { kinds, fixed, fixedBytes, screened, screenedBytes } of exchanges) {
      for (let at = 0; at < kinds.length; at++) {
        const { lower, upper } = kinds[at];
        join(lower.ends, lower.sign, upper.ends, upper.sign, flows + at * count * FLOW_BYTES);
      }
      const weights = screened.address + start * screenedBytes;
      scatter(kinds.length, fixed + start * fixedBytes, weights, flows);
      for (let at = 0; at < kinds.length; at++) {
        const { lower, upper } = kinds[at];
        deposit(flows + at * count * FLOW_BYTES, lower.cells, upper.cells);
      }
    }
  }

  return (f) => {
    const rate = new Float64Array(grid.size);
    const medium = mediumOf(grid, f, lambda);
    for (const { mass, screened } of exchanges) {
      const mass2 = medium[mass];
      if (!(mass2 > 0 && mass2 < Infinity)) return rate.fill(mass2 === 0 ? 0 : NaN);
      screened.select(mass2 / unit ** 2);
    }
    species.forEach(({ sign, values, cells }, at) => {
      memory.set(f.subarray(at * momenta, (at + 1) * momenta), values / 8);
      if (entropic) toEntropic(values, momenta, sign, OCCUPANCY_FLOOR);
      memory.fill(0, cells / 8, cells / 8 + 2 * momenta);
    });
    for (const { start, count } of pairs) scatterPair(start, count);
    species.forEach(({ cells }, at) => {
      for (let i = 0, node = at * momenta; i < momenta; i++, node++) {
        rate[node] =
          perParticle[node] * (memory[cells / 8 + 2 * i - 1] + memory[cells / 8 + 2 * i]);
      }
    });
    return rate;
  };
}
