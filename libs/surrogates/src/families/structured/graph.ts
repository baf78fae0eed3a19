import { applyNetwork } from '@ektlab/networks';
import type { Tensor } from '@tensorflow/tfjs-core';
import type { Model } from '../../family/model.js';
import {
  cellSum,
  changeSpecies,
  constant,
  finalStateFactor,
  scatterersOf,
  screenersOf,
  type GraphState,
} from '../../graph/graph-state.js';
import { directionsOf } from '../../state/directions.js';
import { createAngularBands } from './angular-bands.js';
import { inputSizes } from './encoding.js';
import { graphConstraints } from './graph-constraints.js';
import { mediumWidth, MOST_COLDNESS } from './medium.js';

/** The coefficients, from the constant up, of the product of (x − root) over `roots`. */
function polynomialWithRoots(roots: readonly number[]): number[] {
  return roots.reduce(
    (lower, root) => [...lower, 0].map((value, power) => (lower[power - 1] ?? 0) - root * value),
    [1],
  );
}

/**
 * The graph's form of `createRadialStencils`, from the grid's momenta to `stretch` times them, as a
 * matrix for each cell that serves all species. `unit` is the temperature in the units of the source.
 */
function radialMatrix({ tf, grid }: GraphState, stretch: Tensor, unit: Tensor | 1): Tensor {
  const nodes = Array.from(grid.p, Math.log);
  const count = nodes.length;
  const last = count - 1;
  const starts = nodes.slice(0, last);
  const edges = [-1e30, ...nodes.slice(1, last), 1e30];
  const row = (values: number[]): Tensor => constant(tf, values, [1, last]);

  const wanted = tf.mul(constant(tf, grid.p, [1, count, 1]), stretch);
  const x = tf.reshape(tf.clipByValue(tf.log(wanted), nodes[0], nodes[last]), [-1, 1]);
  const inCell = tf.sub(
    tf.step(tf.sub(x, row(edges.slice(0, last)))),
    tf.step(tf.sub(x, row(edges.slice(1)))),
  );
  const offset = tf.sum(tf.mul(inCell, tf.sub(x, row(starts))), 1, true);

  const lagrange = starts.flatMap((start, cell) => {
    const first = Math.min(Math.max(cell - 1, 0), last - 3);
    const used = [first, first + 1, first + 2, first + 3];
    return nodes.map((node, j) => {
      if (!used.includes(j)) return [0, 0, 0, 0];
      const others = used.filter((k) => k !== j).map((k) => nodes[k]);
      const norm = others.reduce((product, other) => product * (node - other), 1);
      return polynomialWithRoots(others.map((other) => other - start)).map((c) => c / norm);
    });
  });
  const weights = [3, 2, 1, 0]
    .map((power) => lagrange.map((cubic) => cubic[power]))
    .map((table): Tensor => tf.matMul(inCell, constant(tf, table, [last, count])))
    .reduce((sum, term) => tf.add(tf.mul(sum, offset), term));
  const tail = tf.exp(tf.minimum(tf.div(tf.sub(grid.p[last], wanted), unit), 0));
  return tf.mul(tf.reshape(weights, [-1, count, count]), tail);
}

function interpolate({ tf, grid }: GraphState, matrix: Tensor, values: Tensor): Tensor {
  return changeSpecies(tf, grid, values, (part) => tf.matMul(matrix, part));
}

/** From [cells, shells, rays] to a row of channels for each ray of each cell. */
function bandRows({ tf, grid }: GraphState, profiles: Tensor): Tensor {
  const shells = grid.shells.length;
  if (grid.symmetry === 'isotropic') return tf.reshape(profiles, [-1, shells]);
  const { analysis, syntheses } = createAngularBands(directionsOf(grid));
  const times = (left: Tensor, { values, rows, columns }: typeof analysis): Tensor =>
    tf.matMul(left, tf.transpose(constant(tf, values, [rows, columns])));
  const byShell = tf.reshape(profiles, [-1, grid.rays]);
  const coefficients = times(byShell, analysis);
  const bands = syntheses.map(({ first, matrix }) =>
    matrix.columns > 0
      ? times(tf.slice(coefficients, [0, first], [-1, matrix.columns]), matrix)
      : tf.zerosLike(byShell),
  );
  const remainder = bands.reduce((rest, band) => tf.sub(rest, band), byShell);
  const channels = [...bands, remainder].map((band) => tf.reshape(band, [-1, shells, grid.rays]));
  const byRay = tf.transpose(tf.concat(channels, 1), [0, 2, 1]);
  return tf.reshape(byRay, [-1, channels.length * shells]);
}

function overThermal(state: GraphState, sumOf: typeof scatterersOf): Tensor {
  return state.tf.div(sumOf(state, state.f), sumOf(state, state.thermal));
}

/** The graph's form of what `withMedium` adds, with a row for each ray of each cell. */
function mediumRows(state: GraphState, gather: (values: Tensor) => Tensor, gain: Tensor): Tensor {
  const { tf, grid, f, sign, thermal } = state;
  const screeners = overThermal(state, screenersOf);
  const coldness = tf.minimum(tf.div(screeners, overThermal(state, scatterersOf)), MOST_COLDNESS);
  const [own, final] = [f, thermal].map((each) => tf.mul(each, finalStateFactor(tf, sign, each)));
  const drag = gather(tf.sub(tf.mul(coldness, own), final));
  const onRays = tf.ones([1, 1, grid.rays]);
  const logarithms = [coldness, screeners].map((ratio) => tf.mul(tf.log(ratio), onRays));
  const columns = tf.mul(tf.concat([drag, ...logarithms], 1), gain);
  return tf.reshape(tf.transpose(columns, [0, 2, 1]), [-1, mediumWidth(grid)]);
}

/** Structured models on one state share all that comes before their networks. */
export function structuredGraph(state: GraphState): (model: Model, inelastic?: Tensor) => Tensor {
  const { tf, grid, f, p, temperature, thermal } = state;
  const shells = grid.shells.length;
  const u = tf.div(p, temperature);
  const toModel = radialMatrix(state, temperature, temperature);
  const fromModel = radialMatrix(state, tf.reciprocal(temperature), 1);
  const gather = (values: Tensor): Tensor =>
    tf.mul(p, interpolate(state, toModel, tf.mul(u, values)));
  const profiles = gather(tf.sub(f, thermal));
  const perNode = grid.rayShare.map((share) => share / shells);
  const shares = constant(tf, perNode, [1, 1, grid.rays]);
  const size = tf.maximum(tf.sqrt(cellSum(tf, tf.mul(tf.square(profiles), shares))), 1e-18);
  const { least, greatest } = inputSizes(grid);
  const gain = tf.div(
    tf.maximum(tf.div(least, size), 1),
    tf.sqrt(tf.add(tf.square(tf.div(size, greatest)), 1)),
  );
  const unit = tf.mul(overThermal(state, scatterersOf), tf.div(temperature, u));
  const bands = bandRows(state, tf.mul(profiles, gain));
  const rows =
    mediumWidth(grid) > 0 ? tf.concat([bands, mediumRows(state, gather, gain)], 1) : bands;

  return (model, inelastic) => {
    const { network, scales } = model;
    const row = (values: readonly number[] = [1]): Tensor =>
      constant(tf, values, [1, values.length]);
    const outputs = applyNetwork(tf, network, tf.mul(rows, row(scales?.input)));
    const unscaled = tf.reshape(tf.div(outputs, row(scales?.output)), [-1, grid.rays, shells]);
    const resting = tf.div(tf.transpose(unscaled, [0, 2, 1]), tf.mul(gain, tf.square(p)));
    const raw = tf.mul(interpolate(state, fromModel, resting), unit);
    return graphConstraints(state, model, raw, inelastic);
  };
}
