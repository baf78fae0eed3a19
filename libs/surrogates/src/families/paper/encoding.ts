import { InputError, instantiate } from '@ektlab/base';
import { ratesFromRestFrame, ratesToRestFrame, thermalState, toRestFrame } from '@ektlab/grids';
import type { Grid } from '@ektlab/grids';
import type { EncodedState, GridEncoding, SettledEncoder } from '../../grid-network/encoding.js';
import { createFrameFinder } from './frame.js';

/** A temperature this near the grid's own is not worth an interpolation. */
const TEMPERATURE_TOLERANCE = 1e-6;
const NODE_ROUNDING = 1e-12;

/** p³ (values − less), where `less` depends on p alone. */
function timesCubes({ p, rays }: Grid, values: Float64Array, less?: Float64Array): Float32Array {
  const row = new Float32Array(values.length);
  for (let i = 0, node = 0; i < p.length; i++) {
    const cube = p[i] ** 3;
    const offset = less ? less[node] : 0;
    for (const end = node + rays; node < end; node++) row[node] = cube * (values[node] - offset);
  }
  return row;
}

function overCubes({ p, rays }: Grid, row: Float32Array, factor: number): Float64Array {
  const values = new Float64Array(row.length);
  for (let i = 0, node = 0; i < p.length; i++) {
    const scale = factor / p[i] ** 3;
    for (const end = node + rays; node < end; node++) values[node] = scale * row[node];
  }
  return values;
}

/** The factor by which the momenta of `grid` exceed those of `modelGrid`, if they differ in no more. */
function scaleBetween(modelGrid: Grid, grid: Grid): number | undefined {
  const scale = grid.p[0] / modelGrid.p[0];
  const isCopy =
    grid.shape.join() === modelGrid.shape.join() &&
    grid.p.every((p, i) => Math.abs(p / (scale * modelGrid.p[i]) - 1) < NODE_ROUNDING) &&
    grid.cosTheta.every((c, j) => Math.abs(c - modelGrid.cosTheta[j]) < NODE_ROUNDING);
  return isCopy ? scale : undefined;
}

/** For states on `grid`, of a model that was trained on `modelGrid` at T = 1. */
export function createDenseEncoder(
  modelGrid: Grid,
  grid: Grid,
): (f: Float64Array, origin?: Float64Array) => EncodedState {
  if (grid.symmetry !== modelGrid.symmetry) {
    throw new InputError(
      `A model of the paper family for the grid ${modelGrid.shape.join('x')} cannot run on ` +
        `${grid.shape.join('x')}. Use a grid with the same axes, or a structured model.`,
    );
  }
  const thermal = thermalState(modelGrid, 1);
  const scale = scaleBetween(modelGrid, grid);
  const frameOf = createFrameFinder(grid);

  return (f, origin) => {
    const frame = frameOf(f, origin);
    const isAsWarm = scale && Math.abs(frame.temperature / scale - 1) < TEMPERATURE_TOLERANCE;
    if (isAsWarm && frame.isIdentity) {
      return {
        inputs: timesCubes(modelGrid, f, thermal),
        targets: (rate) => timesCubes(modelGrid, scale === 1 ? rate : rate.map((x) => x / scale)),
        rate: (outputs) => overCubes(modelGrid, outputs, scale),
      };
    }
    return {
      inputs: timesCubes(modelGrid, toRestFrame(grid, f, frame, modelGrid), thermal),
      targets: (rate) => timesCubes(modelGrid, ratesToRestFrame(grid, rate, frame, modelGrid)),
      rate: (outputs) =>
        ratesFromRestFrame(modelGrid, overCubes(modelGrid, outputs, 1), frame, grid),
    };
  };
}

/** The same bits as the dense encoder gives, for a state that needs no change of frame. */
function createSettledEncoder(grid: Grid): SettledEncoder {
  const { p, rays, size } = grid;
  const thermal = thermalState(grid, 1);
  const simd = instantiate<{ encodeShell(...parameters: number[]): void }>('dense-rows');
  const places = [8, 4, 4, 4].map((bytes) => simd.allocate(bytes * (size + 1)));
  const f = new Float64Array(simd.buffer(), places[0], size);
  const [rate, x, y] = places.slice(1).map((at) => new Float32Array(simd.buffer(), at, size));
  return (state, inputs, targets) => {
    f.set(state.f);
    rate.set(state.rate);
    for (let i = 0, node = 0; i < p.length; i++, node += rays) {
      simd.exports.encodeShell(...places, node, node + rays, p[i] ** 3, thermal[node]);
    }
    inputs.set(x);
    targets.set(y);
  };
}

/** One dense network from p³(f − f_eq) to p³ ∂f/∂t, at rest, at T = 1 and with P_z ≤ P_y ≤ P_x. */
export const denseEncoding: GridEncoding = {
  rowPerRay: false,
  scaled: false,
  relativeLoss: false,
  shape: ({ size }) => ({ inputs: size, outputs: size, linearSkip: false, anchored: false }),
  createEncoder(modelGrid, grid) {
    const encode = createDenseEncoder(modelGrid, grid);
    return (f, _equilibrium, _spare, origin) => encode(f, origin);
  },
  createSettledEncoder,
};
