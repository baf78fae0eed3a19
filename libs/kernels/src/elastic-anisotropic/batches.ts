// Draws batches and has the core scatter them. A batch is one transfer (q, ω) with two sides of
// legs, and the rate is ∫ dq dω ∫ da₁ da₂ of its mean over the angles. Only ω ≥ 0 is drawn.
// Threads load this file, and start sooner if it takes only types from other libraries.
import type { GridShape } from '@ektlab/grids';
import type { Screening } from '../collision-kernel.js';
import { QUARK_XI2, squaredPropagators } from '../screening.js';
import { loadCore, upload } from './core.js';
import {
  addScore,
  emptyScores,
  MappedCoordinate,
  ROWS,
  SEGMENTS,
  SPLINE_LENGTH,
  SPLINE_OF,
  type Scores,
} from './importance-map.js';
import type { Mirror } from './mirrors.js';
import { SobolSequence, type Scrambling } from './sobol.js';

/** A batch counts as one scattering for each leg of a side, which is what it costs. */
export const SCATTERINGS_PER_BATCH = SEGMENTS;

/** Of deposits, apart from λ²/ν: (2π)³ × 2/(4096π⁸) from the measure, 4 d_A from |M|², and 1/8. */
export const PREFACTOR = (((2 * Math.PI) ** 3 * 2) / (4096 * Math.PI ** 8)) * (32 / 8);

/** All that fixes where scatterings fall, apart from their scrambling. */
export interface Sampling {
  readonly splines: Float32Array;
  /** Before the splines act, q is spread evenly in its logarithm above about m_D. */
  readonly debyeMass2: number;
  /** The same scale for the legs' momenta. */
  readonly softLeg: number;
  /** Whether mirror images supply the transfers with q_z < 0. */
  readonly northOnly: boolean;
}

/** A state as the core interpolates it: see assembly/elastic-anisotropic/occupancy.ts. */
export interface CoreState {
  readonly values: Float32Array;
  readonly entropic: boolean;
  readonly beta: number;
  readonly mostOccupancy: number;
  readonly debyeMass2: number;
  readonly quarkMass2: number;
}

/** What all the tasks of one kernel share. Momenta are in any unit near the temperature. */
export interface CoreSetting {
  readonly species: number;
  readonly shape: GridShape;
  /** The nodes in p, and then those in cos θ. */
  readonly nodes: Float32Array;
  readonly couplings: Float32Array;
  readonly screening: Screening;
}

/** A run of batches. */
export interface KernelTask {
  /** Deposits are dn/dt at each node, summed over batches and azimuths, without its prefactor. */
  readonly yields: 'deposits' | 'scores';
  readonly state: CoreState;
  /** Mirrors that all give one image of the state. That is scattered, and reflected back by each. */
  readonly mirrors: readonly Mirror[];
  readonly sampling: Sampling;
  readonly scrambling: Scrambling;
  readonly start: number;
  readonly count: number;
}

/** A task as plain data for any thread. */
export type BatchTask = CoreSetting & KernelTask;

/** Which coordinate of a Sobol point does what. The first ones are the most evenly spread. */
const TRANSFER = 0;
const VELOCITY = 1;
const POLAR = 2;
const SHIFTS = [3, 5];
const TURNS = [4, 6];
const OFFSET = 7;
const PARTNER = 8;

/** Writes the image of `values` in the mirror. */
function reflect(image: Float32Array, values: Float32Array, mirror: Mirror): void {
  const rays = mirror.length;
  for (let shell = 0; shell < image.length; shell += rays) {
    for (let ray = 0; ray < rays; ray++) image[shell + ray] = values[shell + mirror[ray]];
  }
}

/** The sum of the images of `values` in each of the mirrors. */
function sumOfImages(values: Float32Array, mirrors: readonly Mirror[]): Float64Array {
  const sum = new Float64Array(values.length);
  const rays = mirrors[0].length;
  for (let shell = 0; shell < sum.length; shell += rays) {
    for (const mirror of mirrors) {
      for (let ray = 0; ray < rays; ray++) sum[shell + ray] += values[shell + mirror[ray]];
    }
  }
  return sum;
}

export function runBatches(task: BatchTask): Float64Array {
  const { shape, nodes, screening, state, sampling, mirrors } = task;
  const { splines, debyeMass2, softLeg, northOnly } = sampling;
  const core = loadCore();
  core.releaseAll();
  core.setGrid(upload(core, nodes), task.species, ...shape);
  core.setCouplings(upload(core, task.couplings));
  core.setInterpolation(state.entropic, state.beta, state.mostOccupancy);
  const legSplines = upload(core, splines.subarray(SPLINE_OF.leg * SPLINE_LENGTH));
  const { length } = state.values;
  const values = core.reserve(4 * length);
  reflect(new Float32Array(core.memory.buffer, values, length), state.values, mirrors[0]);
  core.loadState(values);

  const sobol = new SobolSequence(task.scrambling, task.start);
  const [transfer, velocity, polar] = [0, 1, 2].map(() => new MappedCoordinate());
  const [pmin, pmax] = [nodes[0], nodes[shape[0] - 1]];
  const softTransfer = 0.3 * Math.sqrt(debyeMass2);
  const transferRange = Math.log1p((2 * pmax) / softTransfer);
  const scores = task.yields === 'scores' ? emptyScores() : undefined;

  function scatter(point: Float64Array): void {
    transfer.draw(splines, SPLINE_OF.transfer, 0, point[TRANSFER]);
    const q = softTransfer * (Math.exp(transferRange * transfer.place) - 1);
    const row = Math.floor(transfer.place * (ROWS - 1));
    const blend = transfer.place * (ROWS - 1) - row;

    // Magnetic scattering is screened only by Landau damping, which sets in at x ≈ q²/m_D².
    velocity.draw(splines, SPLINE_OF.velocity + row, blend, point[VELOCITY]);
    const softVelocity = screening === 'isoHTL' ? (q * q) / debyeMass2 + 1e-4 : 10;
    const fastest = Math.min(1, (pmax - pmin) / q, (2 * pmax) / q - 1);
    const velocityRange = Math.log(1 + fastest / softVelocity);
    const x = softVelocity * (Math.exp(velocityRange * velocity.place) - 1);
    const omega = q * x;

    for (let side = 0; side < 2; side++) {
      const turn = 2 * Math.PI * point[TURNS[side]];
      const spline = legSplines + 4 * SPLINE_LENGTH * row;
      core.placeSide(side, spline, blend, point[SHIFTS[side]], Math.cos(turn), Math.sin(turn));
    }
    const lowest = Math.max(pmin, (q - omega) / 2);
    const reach = Math.max(pmax - omega - lowest, 0);
    core.sizeLegs(q, x, lowest, softLeg, Math.log(1 + reach / softLeg));

    // The mirror image in y supplies the other half of the cell in azimuth.
    polar.draw(splines, SPLINE_OF.polar + row, blend, point[POLAR]);
    core.orientLegs(q, x, northOnly ? polar.place : 2 * polar.place - 1, point[OFFSET] / 2);

    const dq = transfer.slope * transferRange * (q + softTransfer);
    const dOmega = 2 * q * velocity.slope * velocityRange * (x + softVelocity);
    const { electric, mixed, magnetic } = squaredPropagators(q, omega, state.debyeMass2, screening);
    const partner = Math.floor(point[PARTNER] * SEGMENTS);
    const quark = 1 / (q * q + QUARK_XI2 * state.quarkMass2);
    core.setMatrixElement(q, dq * dOmega * polar.slope, electric, mixed, magnetic, quark, partner);
    core.scatter();
    if (scores) addSquaredDeposits(scores, omega);
  }

  function addSquaredDeposits(scores: Scores, omega: number): void {
    const row = Math.round(transfer.place * (ROWS - 1));
    let total = 0;
    for (let leg = 0; leg < 2 * SEGMENTS; leg++) {
      const score = core.legScore(leg, omega);
      const knot = (SPLINE_OF.leg + row) * SPLINE_LENGTH + (leg % SEGMENTS);
      const slope = SEGMENTS * (splines[knot + 1] - splines[knot]);
      addScore(scores, SPLINE_OF.leg + row, core.legPlace(leg), score / slope);
      total += score;
    }
    addScore(scores, SPLINE_OF.transfer, transfer.place, total / transfer.slope);
    addScore(scores, SPLINE_OF.velocity + row, velocity.place, total / velocity.slope);
    addScore(scores, SPLINE_OF.polar + row, polar.place, total / polar.slope);
  }

  for (let batch = 0; batch < task.count; batch++) {
    sobol.advance();
    scatter(sobol.point);
  }
  if (scores) return scores;
  core.storeDeposits(values);
  return sumOfImages(new Float32Array(core.memory.buffer, values, length), mirrors);
}

/** Hands each result to `take` in the order of the tasks, whichever thread finished first. */
export type BatchRunner = (
  tasks: readonly KernelTask[],
  take: (result: Float64Array, index: number) => void,
) => Promise<void>;
