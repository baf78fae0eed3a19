// Draws batches and has the core scatter them. A batch is one transfer (q, ω) with two sides of
// legs, and the rate is ∫ dq dω ∫ da₁ da₂ of its mean over the angles. Only ω ≥ 0 is drawn.
import type { GridShape } from '@ektlab/grids';
import type { Screening } from '../collision-kernel.js';
import { loadCore, upload, type Core } from './core.js';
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
import { Propagators } from './propagators.js';
import { SobolSequence } from './sobol.js';

/** A batch counts as one event for each leg of a side, which is what it costs. */
export const EVENTS_PER_BATCH = SEGMENTS;

/** All that fixes where events fall, apart from their seed. */
export interface Sampling {
  readonly splines: Float32Array;
  /** The m_D² and temperature of the state that the splines were fitted to. */
  readonly debyeMass2: number;
  readonly temperature: number;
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
}

/** A run of batches, as plain data for any thread. Momenta are in any unit near the temperature. */
export interface BatchTask {
  readonly shape: GridShape;
  /** The nodes in p, and then those in cos θ. */
  readonly nodes: Float32Array;
  readonly screening: Screening;
  readonly state: CoreState;
  readonly sampling: Sampling;
  readonly seed: number;
  readonly start: number;
  readonly count: number;
}

/** Which coordinate of a Sobol point does what. The first ones are the most evenly spread. */
const TRANSFER = 0;
const VELOCITY = 1;
const POLAR = 2;
const SHIFTS = [3, 5];
const TURNS = [4, 6];
const OFFSET = 7;
const PARTNER = 8;

class BatchRun {
  private readonly core: Core = loadCore();
  private readonly values: number;
  private readonly legSplines: number;
  private readonly sobol: SobolSequence;
  private readonly propagators: Propagators;
  private readonly transfer = new MappedCoordinate();
  private readonly velocity = new MappedCoordinate();
  private readonly polar = new MappedCoordinate();
  private readonly pmin: number;
  private readonly pmax: number;
  private readonly softTransfer: number;
  private readonly transferRange: number;
  private omega = 0.5;

  constructor(private readonly task: BatchTask) {
    const { core } = this;
    const { shape, nodes, state, sampling } = task;
    core.releaseAll();
    core.setGrid(upload(core, nodes), ...shape);
    core.setInterpolation(state.entropic, state.beta, state.mostOccupancy);
    this.legSplines = upload(core, sampling.splines.subarray(SPLINE_OF.leg * SPLINE_LENGTH));
    this.values = upload(core, state.values);
    core.loadState(this.values);

    this.sobol = new SobolSequence(task.seed, task.start);
    this.propagators = new Propagators(task.screening, state.debyeMass2);
    this.pmin = nodes[0];
    this.pmax = nodes[shape[0] - 1];
    this.softTransfer = 0.3 * Math.sqrt(sampling.debyeMass2);
    this.transferRange = Math.log1p((2 * this.pmax) / this.softTransfer);
  }

  scatterNext(): void {
    const { core, transfer, velocity, polar, propagators, pmin, pmax } = this;
    const { splines, debyeMass2, temperature, northOnly } = this.task.sampling;
    const { point } = this.sobol;
    this.sobol.advance();

    transfer.draw(splines, SPLINE_OF.transfer, 0, point[TRANSFER]);
    const q = this.softTransfer * (Math.exp(this.transferRange * transfer.place) - 1);
    const row = Math.floor(transfer.place * (ROWS - 1));
    const blend = transfer.place * (ROWS - 1) - row;

    // Magnetic scattering is screened only by Landau damping, which sets in at x ≈ q²/m_D².
    velocity.draw(splines, SPLINE_OF.velocity + row, blend, point[VELOCITY]);
    const softVelocity = this.task.screening === 'isoHTL' ? (q * q) / debyeMass2 + 1e-4 : 10;
    const fastest = Math.min(1, (pmax - pmin) / q, (2 * pmax) / q - 1);
    const velocityRange = Math.log(1 + fastest / softVelocity);
    const x = softVelocity * (Math.exp(velocityRange * velocity.place) - 1);
    this.omega = q * x;

    for (let side = 0; side < 2; side++) {
      const turn = 2 * Math.PI * point[TURNS[side]];
      const spline = this.legSplines + 4 * SPLINE_LENGTH * row;
      core.placeSide(side, spline, blend, point[SHIFTS[side]], Math.cos(turn), Math.sin(turn));
    }
    const lowest = Math.max(pmin, (q - this.omega) / 2);
    const reach = Math.max(pmax - this.omega - lowest, 0);
    core.sizeLegs(q, x, lowest, temperature, Math.log(1 + reach / temperature));

    // The mirror image in y supplies the other half of the cell in azimuth.
    polar.draw(splines, SPLINE_OF.polar + row, blend, point[POLAR]);
    core.orientLegs(q, x, northOnly ? polar.place : 2 * polar.place - 1, point[OFFSET] / 2);

    const dq = transfer.slope * this.transferRange * (q + this.softTransfer);
    const dOmega = 2 * q * velocity.slope * velocityRange * (x + softVelocity);
    propagators.update(q, x);
    core.setMatrixElement(
      q,
      dq * dOmega * polar.slope,
      propagators.electric,
      propagators.mixed,
      propagators.magnetic,
      Math.floor(point[PARTNER] * SEGMENTS),
    );
    core.scatter();
  }

  /** Adds the squared deposits of the last batch to `scores`. */
  score(scores: Scores): void {
    const { core, transfer, velocity, polar } = this;
    const row = Math.round(transfer.place * (ROWS - 1));
    let total = 0;
    for (let side = 0; side < 2 * SEGMENTS; side += SEGMENTS) {
      for (let n = 0; n < SEGMENTS; n++) {
        const score = core.legScore(side + n, this.omega);
        const knot = (SPLINE_OF.leg + row) * SPLINE_LENGTH + n;
        const { splines } = this.task.sampling;
        const slope = SEGMENTS * (splines[knot + 1] - splines[knot]);
        addScore(scores, SPLINE_OF.leg + row, core.legPlace(side + n), score / slope);
        total += score;
      }
    }
    addScore(scores, SPLINE_OF.transfer, transfer.place, total / transfer.slope);
    addScore(scores, SPLINE_OF.velocity + row, velocity.place, total / velocity.slope);
    addScore(scores, SPLINE_OF.polar + row, polar.place, total / polar.slope);
  }

  deposits(): Float32Array {
    const { core, values } = this;
    core.storeDeposits(values);
    return new Float32Array(core.memory.buffer, values, this.task.state.values.length).slice();
  }
}

/** dn/dt at each node, summed over the task's batches and over azimuths, without its prefactor. */
export function depositBatches(task: BatchTask): Float32Array {
  const run = new BatchRun(task);
  for (let batch = 0; batch < task.count; batch++) run.scatterNext();
  return run.deposits();
}

/** Where the variance of these batches comes from. */
export function scoreBatches(tasks: readonly BatchTask[]): Scores {
  const scores = emptyScores();
  for (const task of tasks) {
    const run = new BatchRun(task);
    for (let batch = 0; batch < task.count; batch++) {
      run.scatterNext();
      run.score(scores);
    }
  }
  return scores;
}
