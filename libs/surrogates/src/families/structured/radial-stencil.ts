import type { Plasma } from '@ektlab/grids';
import type { Scratch } from './scratch.js';

/** Momenta, and a factor for each species' value at each. */
export interface RadialNodes {
  readonly p: Float64Array;
  readonly factor: (p: number, shell: number) => number;
}

/** Interpolations between two sets of momenta, laid out as assembly/surrogate/rays.ts reads them. */
export interface RadialStencils {
  readonly entries: Float64Array;
  /** Which of them each ray takes. */
  readonly choice: Int32Array;
  /** The number of shells that they give. */
  readonly count: number;
}

const ENTRY = 5;

/**
 * Interpolates value × `from.factor` by cubics in ln p, and multiplies by `to.factor`. Below the
 * sources the product stays constant, and above them it falls as a thermal tail at T = 1 does.
 */
function writeStencil(
  from: RadialNodes,
  to: RadialNodes,
  species: number,
  entries: Float64Array,
): void {
  const indices = new Int32Array(entries.buffer, entries.byteOffset, 2 * entries.length);
  const nodes = from.p.map(Math.log);
  const [source, target] = [from, to].map(({ p }) => species * p.length);
  const factors = from.p.map((p, i) => from.factor(p, source + i));
  const last = nodes.length - 1;
  let cell = 0;
  to.p.forEach((p, i) => {
    const shell = target + i;
    const x = Math.min(Math.max(Math.log(p), nodes[0]), nodes[last]);
    while (cell < last - 1 && nodes[cell + 1] < x) cell++;
    const first = Math.min(Math.max(cell - 1, 0), last - 3);
    const outer = to.factor(p, shell) * Math.exp(Math.min(0, from.p[last] - p));
    indices[2 * ENTRY * shell] = source + first;
    for (let j = first; j < first + 4; j++) {
      let weight = outer * factors[j];
      for (let k = first; k < first + 4; k++) {
        if (k !== j) weight *= (x - nodes[k]) / (nodes[j] - nodes[k]);
      }
      entries[ENTRY * shell + 1 + j - first] = weight;
    }
  });
}

/** A stencil for each ray. Rays of equal `stretch` share theirs. */
export function createRadialStencils(
  { species }: Plasma,
  stretches: Float64Array,
  ends: (stretch: number) => readonly [from: RadialNodes, to: RadialNodes],
): RadialStencils {
  const distinct = new Map([...new Set(stretches)].map((stretch, index) => [stretch, index]));
  const pairs = [...distinct.keys()].map(ends);
  const count = species.length * pairs[0][1].p.length;
  const entries = new Float64Array(pairs.length * ENTRY * count);
  pairs.forEach(([from, to], index) => {
    const stencil = entries.subarray(index * ENTRY * count);
    for (const each of species.keys()) writeStencil(from, to, each, stencil);
  });
  const choice = Int32Array.from(stretches, (stretch) => distinct.get(stretch) ?? 0);
  return { entries, choice, count };
}

/** From a state at `address` to one row of `columns` for each ray. Returns the rows' address. */
export function gatherRays(
  scratch: Scratch,
  { entries, choice, count }: RadialStencils,
  address: number,
  { columns = count, gain = 1 },
): number {
  const rays = choice.length;
  const rows = scratch.reserve(4 * rays * columns);
  const tables = [scratch.put(entries), scratch.put(choice)] as const;
  scratch.loops.gatherRays(...tables, address, rows, rays, count, columns, gain);
  return rows;
}

/** From one row for each ray to a state. */
export function scatterRays(
  scratch: Scratch,
  { entries, choice, count }: RadialStencils,
  rows: Float32Array,
  gain: number,
): Float64Array {
  const rays = choice.length;
  const state = scratch.reserve(8 * rays * count);
  const arrays = [scratch.put(entries), scratch.put(choice), scratch.put(rows)] as const;
  scratch.loops.scatterRays(...arrays, state, rays, count, rows.length / rays, gain);
  return scratch.doubles(state, rays * count).slice();
}
