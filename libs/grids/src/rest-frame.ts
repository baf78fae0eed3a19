import { dot, InputError } from '@ektlab/base';
import { parseOptions } from '@ektlab/base/parse';
import { EigenvalueDecomposition, Matrix, solve } from 'ml-matrix';
import { z } from 'zod';
import { gridArgument, stateArgument } from './arguments.js';
import type { Vector3 } from './directions.js';
import { energyMomentum } from './energy-momentum.js';
import { temperatureAtEnergy } from './equilibrium.js';
import type { Grid } from './grid.js';

/** The frame in which T^μν is diagonal. */
export interface RestFrame {
  /** Λ with p = Λ p_rest, in the order t, x, y, z. Its columns are the eigenvectors of T^μ_ν. */
  readonly lorentz: readonly (readonly number[])[];
  /** Whether Λ is the identity, so that only the temperature is left to scale out. */
  readonly isIdentity: boolean;
  readonly velocity: Vector3;
  /** Per degree of freedom, in the rest frame. */
  readonly energy: number;
  readonly pressures: Vector3;
  /** That of the grid's thermal state with this energy. */
  readonly temperature: number;
}

const frameArguments = z.object({ grid: gridArgument, f: stateArgument });

const frameOptions = z.strictObject({
  /** `false` boosts only: enough for a model that treats all directions alike. */
  orient: z.boolean().default(true),
  /**
   * Momenta and differences of pressures below this share of the energy count as zero, and so do
   * currents below this share of the number; 1e-6 unless given.
   */
  tolerance: z.number().min(0).default(1e-6),
});

/** The options of `restFrame`. */
export type RestFrameOptions = z.input<typeof frameOptions>;

const AXES: readonly Vector3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** Below 1/√3, so that some axis always has this much in a subspace, and at no special angle. */
const LEAST_PROJECTION = 0.4;

/** The velocity of the timelike eigenvector: (ε + T^ij) v = T^0i, with ε = T^00 − T^0i v_i. */
function flowVelocity(tensor: Matrix): Vector3 {
  const [total, ...momentum] = tensor.getRow(0);
  const stress = tensor.subMatrix(1, 3, 1, 3);
  let energy = total;
  // Newton's method on a convex function of ε, from above its largest root.
  for (let step = 0; step < 100 && energy > 1e-6 * total; step++) {
    const system = Matrix.eye(3, 3, energy).add(stress);
    const [x, y, z] = solve(system, Matrix.columnVector(momentum)).to1DArray();
    const slope = 1 - (x * x + y * y + z * z);
    if (!(slope > 0)) break;
    const excess = energy - total + dot(momentum, [x, y, z]);
    if (excess <= 1e-14 * total) return [x, y, z];
    energy -= excess / slope;
  }
  throw new InputError(
    'The state has no rest frame on its grid: nearly all its particles move in one direction. ' +
      'Give a state that spreads over several rays, or use a finer grid.',
  );
}

function boostMatrix(velocity: Vector3): Matrix {
  const gamma = 1 / Math.sqrt(1 - dot(velocity, velocity));
  const u = velocity.map((v) => gamma * v);
  return new Matrix([
    [gamma, ...u],
    ...u.map((ui, i) => [ui, ...u.map((uj, j) => AXES[i][j] + (ui * uj) / (1 + gamma))]),
  ]);
}

/** The basis of the span of `vectors` that lies nearest the grid's axes from `first` on. */
function basisNearAxes(vectors: readonly number[][], first: number): number[][] {
  const basis: number[][] = [];
  for (let offset = 0; offset < 3 && basis.length < vectors.length; offset++) {
    const axis = (first + offset) % 3;
    const project = (onto: readonly number[][], i: number): number =>
      onto.reduce((sum, vector) => sum + vector[axis] * vector[i], 0);
    const remainder = [0, 1, 2].map((i) => project(vectors, i) - project(basis, i));
    const length = Math.hypot(...remainder);
    if (length > LEAST_PROJECTION) basis.push(remainder.map((x) => x / length));
  }
  return basis;
}

/** The eigenvectors of the stress by falling pressure. Those within `gap` count as degenerate. */
function principalAxes(stress: Matrix, gap: number): readonly (readonly number[])[] {
  const isDiagonal = [stress.get(0, 1), stress.get(0, 2), stress.get(1, 2)].every(
    (shear) => Math.abs(shear) <= gap,
  );
  const [xx, yy, zz] = stress.diag();
  if (isDiagonal && xx >= yy - gap && yy >= zz - gap) return AXES;

  const eigen = new EigenvalueDecomposition(stress, { assumeSymmetric: true });
  const pressures = eigen.realEigenvalues;
  const order = [0, 1, 2].sort((a, b) => pressures[b] - pressures[a]);
  const axes: number[][] = [];
  let degenerate: number[][] = [];
  order.forEach((column, rank) => {
    degenerate.push(eigen.eigenvectorMatrix.getColumn(column));
    if (rank < 2 && pressures[column] - pressures[order[rank + 1]] <= gap) return;
    axes.push(...basisNearAxes(degenerate, axes.length));
    degenerate = [];
  });
  return axes;
}

/**
 * The rest frame of a state, with P_z ≤ P_y ≤ P_x and no negative component of the particle
 * current. What equal pressures or a zero current leave open stays nearest the grid's own axes.
 * An axial grid keeps its axis, whatever the pressures.
 */
export function restFrame(grid: Grid, f: Float64Array, options: RestFrameOptions = {}): RestFrame {
  parseOptions('restFrame', frameArguments, { grid, f });
  const { orient, tolerance } = parseOptions('restFrame', frameOptions, options);
  const given = energyMomentum(grid, f);
  const tensor = new Matrix(given.tensor);
  const [total, ...momentum] = given.tensor[0];
  const moves = Math.hypot(...momentum) > tolerance * total;
  const velocity: Vector3 = moves ? flowVelocity(tensor) : [0, 0, 0];

  const unboost = boostMatrix([-velocity[0], -velocity[1], -velocity[2]]);
  const resting = unboost.mmul(tensor).mmul(unboost);
  const energy = resting.get(0, 0);
  const stress = resting.subMatrix(1, 3, 1, 3);
  const [number, ...current] = unboost.mmul(Matrix.columnVector(given.current)).to1DArray();

  const rotates = orient && grid.symmetry === 'none';
  const axes = (rotates ? principalAxes(stress, tolerance * energy) : AXES).map((axis) =>
    orient && dot(axis, current) < -tolerance * number ? axis.map((x) => -x) : axis,
  );
  const rotation = new Matrix(axes.map((axis) => [...axis])).transpose();
  const [px, py, pz] = rotation.transpose().mmul(stress).mmul(rotation).diag();
  return {
    lorentz: boostMatrix(velocity)
      .mmul(Matrix.eye(4).setSubMatrix(rotation, 1, 1))
      .to2DArray(),
    isIdentity: !moves && axes.every((axis, i) => axis === AXES[i]),
    velocity,
    energy,
    pressures: [px, py, pz],
    temperature: temperatureAtEnergy(grid, energy),
  };
}
