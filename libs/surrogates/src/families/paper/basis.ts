// The coordinates that a network in components works in. With x = p³(f − f_eq) or p³ ∂f/∂t and w the
// emphasis of each momentum, they are the products of w x with orthonormal vectors.
import { dot } from '@ektlab/base';
import { radialMoments, thermalState, type Grid } from '@ektlab/grids';
import type { LabelledStates } from '@ektlab/kernels';
import { splitRows } from '@ektlab/networks';
import { median, spreadOver } from '../../grid-network/survey.js';
import { createDenseEncoder } from './encoding.js';
import { principalComponents } from './principal-components.js';
import { MOST_COMPONENTS } from './settings.js';
import { createVectorSet, type VectorSet } from './vector-set.js';

export interface Basis {
  /** Orthonormal vectors on the grid, one after another. */
  readonly components: Float32Array;
  /** For each momentum, the factor of its nodes before they meet the components, or one for all. */
  readonly emphasis: readonly number[];
}

interface Coordinates {
  /** The coordinates of a row on the grid. */
  of(row: Float32Array): Float32Array;
  /** The row that has these first coordinates, and no others. */
  rowAt(coordinates: ArrayLike<number>): Float32Array;
  /** The dot products of `row` with the rows that have one coordinate, of 1. */
  overlaps(row: Float32Array): Float32Array;
}

/** The components come from as many states as have this many nodes, within a limit. */
const SURVEY_NODES = 20_000_000;
const MOST_SURVEYED = 4000;
/** States nearer to equilibrium than this share of the median are mostly noise, and count less. */
const LEAST_SIZE = 0.1;
/** ⟨1/p⟩, the number, the energy and ⟨p²⟩. */
const POWERS = [-1, 0, 1, 2];

/**
 * A power of what a unit of x at each momentum changes the moments by. Plain x is all but blind to
 * soft gluons, which set the Debye mass and every rate. The whole effect would have the network spend
 * itself on their fast modes, the more so on isotropic grids, whose default cutoff is ten times lower.
 */
function emphasisOn(grid: Grid): number[] {
  const totals = radialMoments(grid, thermalState(grid, 1), POWERS);
  const effects = Array.from(
    grid.p,
    (p, i) =>
      grid.radialVolume[i] * Math.hypot(...POWERS.map((power, k) => p ** (power - 3) / totals[k])),
  );
  const least = Math.min(...effects);
  const exponent = grid.symmetry === 'isotropic' ? 0.5 : 0.75;
  return effects.map((effect) => Math.fround((effect / least) ** exponent));
}

/** Writes `row` to `result`, with the nodes of each momentum times its factor. */
function scaleShells(
  row: Float32Array,
  factors: readonly number[],
  result: Float32Array = row,
): Float32Array {
  const rays = row.length / factors.length;
  for (let i = 0, node = 0; i < factors.length; i++) {
    const factor = factors[i];
    for (const end = node + rays; node < end; node++) result[node] = factor * row[node];
  }
  return result;
}

/** Each state counts by its direction alone, or the few farthest from equilibrium would decide. */
export function findBasis(modelGrid: Grid, sets: readonly LabelledStates[]): Basis {
  const emphasis = emphasisOn(modelGrid);
  const rows = spreadOver(sets, Math.min(MOST_SURVEYED, SURVEY_NODES / modelGrid.size), (grid) => {
    const encode = createDenseEncoder(modelGrid, grid);
    return ({ f }) => scaleShells(encode(f).inputs, emphasis);
  });
  const sizes = rows.map((row) => Math.sqrt(dot(row, row)));
  const floor = LEAST_SIZE * median(sizes);
  rows.forEach((row, k) => scaleShells(row, [1 / (sizes[k] + floor || 1)]));
  return { components: principalComponents(rows, MOST_COMPONENTS), emphasis };
}

/** The models of an ensemble have their components at the start of one buffer, and share its copy. */
const copies = new WeakMap<ArrayBufferLike, VectorSet>();

function vectorsOf(components: Float32Array, nodes: number): VectorSet {
  const { buffer, byteOffset } = components;
  const isShareable = byteOffset === 0 && buffer.byteLength % (4 * nodes) === 0;
  if (!isShareable) return createVectorSet(splitRows(components, nodes), nodes);
  const vectors =
    copies.get(buffer) ?? createVectorSet(splitRows(new Float32Array(buffer), nodes), nodes);
  copies.set(buffer, vectors);
  return vectors;
}

export function coordinatesIn({ components, emphasis }: Basis, nodes: number): Coordinates {
  const vectors = vectorsOf(components, nodes);
  const width = components.length / nodes;
  const inverse = emphasis.map((factor) => 1 / factor);
  const spare = new Float32Array(nodes);
  return {
    of: (row) => vectors.project(scaleShells(row, emphasis, spare), width),
    rowAt: (coordinates) => scaleShells(vectors.combine(coordinates), inverse),
    overlaps: (row) => vectors.project(scaleShells(row, inverse, spare), width),
  };
}
