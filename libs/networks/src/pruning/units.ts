// Pruning of whole hidden units, which makes even a small network faster. A unit is idle once all
// the weights that leave it are zero. Those of a context are not pruned.
import { range, sum } from 'd3-array';
import { inverse, Matrix } from 'ml-matrix';
import { layersOf, type Network } from '../network/network.js';

/** Of a covariance's mean variance. It is added to each, so that there is an inverse. */
const DAMPING = 1e-4;

/** For each hidden layer, views of the weights that leave each unit, and last of the next layer's bias. */
function leaving({ spec, weights }: Network): Float32Array[][] {
  return layersOf(spec)
    .slice(1, 1 + spec.hidden.length)
    .map(({ start, rows, columns }) =>
      range(rows).map((row) =>
        weights.subarray(start + row * columns, start + (row + 1) * columns),
      ),
    );
}

function activeUnits(network: Network): number[][] {
  return leaving(network).map((rows) =>
    range(rows.length - 1).filter((unit) => rows[unit].some(Boolean)),
  );
}

function unitsLeft(width: number, sparsity: number): number {
  return Math.max(Math.round((1 - sparsity) * width), 1);
}

/** The share of the hidden units that are idle. */
export function idleShare(network: Network): number {
  return 1 - activeUnits(network).flat().length / sum(network.spec.hidden) || 0;
}

export function hasIdleShare(network: Network, sparsity: number): boolean {
  const { hidden } = network.spec;
  return activeUnits(network).every(({ length }, at) => length <= unitsLeft(hidden[at], sparsity));
}

/** The places in the weights of those that leave idle units. */
export function idleWeights(network: Network): { start: number; end: number }[] {
  const active = activeUnits(network);
  return layersOf(network.spec)
    .slice(1, 1 + active.length)
    .flatMap(({ start, rows, columns }, at) =>
      range(rows - 1)
        .filter((unit) => !active[at].includes(unit))
        .map((unit) => ({ start: start + unit * columns, end: start + (unit + 1) * columns })),
    );
}

/**
 * Makes idle, one by one, the units that the others can best stand in for, and hands them their
 * part: the "optimal brain surgeon" of Hassibi and Stork. `covariance` is of a layer's inputs and bias.
 */
export function pruneUnits(
  network: Network,
  sparsity: number,
  covariance: (layer: number) => Matrix,
): void {
  const active = activeUnits(network);
  leaving(network).forEach((rows, at) => {
    const width = rows.length - 1;
    const whole = covariance(at + 1);
    whole.add(Matrix.eye(rows.length).mul((DAMPING * whole.trace()) / rows.length || 1));
    for (const units = active[at]; units.length > unitsLeft(width, sparsity);) {
      const kept = [...units, width];
      const spread = inverse(whole.selection(kept, kept));
      const harms = units.map((unit, k) => sum(rows[unit], (x) => x * x) / spread.get(k, k));
      const least = harms.indexOf(Math.min(...harms));
      const [gone] = units.splice(least, 1);
      const part = rows[gone].slice();
      kept.forEach((unit, k) => {
        const factor = spread.get(k, least) / spread.get(least, least);
        part.forEach((weight, column) => (rows[unit][column] -= factor * weight));
      });
      rows[gone].fill(0);
    }
  });
}

/** The same function from narrower layers. */
export function withoutIdleUnits(network: Network): Network {
  const { spec } = network;
  const active = activeUnits(network).map((units) => (units.length > 0 ? units : [0]));
  const depth = active.length;
  if (depth === 0) return network;
  const [first, last] = [spec.hidden[0], spec.hidden[depth - 1]];
  const weights = layersOf(spec).flatMap(({ start, rows, columns }, at, { length }) => {
    const tuning = (): number[] => [
      ...active[0],
      ...active[depth - 1].map((unit) => first + unit),
      ...range(first + last, columns),
    ];
    const from = at > 0 && at <= depth ? [...active[at - 1], rows - 1] : range(rows);
    const to = spec.context && at === length - 1 ? tuning() : (active[at] ?? range(columns));
    return from.flatMap((row) =>
      to.map((column) => network.weights[start + row * columns + column]),
    );
  });
  return {
    spec: { ...spec, hidden: active.map(({ length }) => length) },
    weights: Float32Array.from(weights),
  };
}
