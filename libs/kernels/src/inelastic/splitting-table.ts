// Solutions of the splitting equation on a lattice. A slice holds one channel at one m_q²/m_D², and
// each of its entries is solved for when first read: a grid touches only a band of them.
import { cubicWeights } from '../cubic.js';
import { effectiveMass2, hasQuarks, isSymmetric, type Channel } from './channels.js';
import { solveSplittingEquation } from './splitting-equation.js';

/** Im u(0) of one channel, at one m_q²/m_D². */
export type Solution = (eta: number, z: number) => number;

/** m_q²/m_D² in any state of three flavours, and in any state without quarks. It is slice 0. */
export const USUAL_MASS_RATIO = 2 / 9;
/** A state of quarks alone has 2/(3N_f), so one to six flavours span this range. */
export const MASS_RATIOS = { least: 1 / 9, most: 2 / 3 };
/** Slices are geometric in the distance from here, and so crowd at 1/8, where gluons begin to decay. */
const MASS_ORIGIN = 0.1;
const MASS_SPACING = 0.125;

/** Where this m_q²/m_D² lies among the slices. Within rounding of one, it lies on it. */
export function sliceOf(massRatio: number): number {
  const held = Math.max(massRatio, MASS_RATIOS.least);
  const slice = Math.log((held - MASS_ORIGIN) / (USUAL_MASS_RATIO - MASS_ORIGIN)) / MASS_SPACING;
  return Math.abs(slice - Math.round(slice)) < 1e-8 ? Math.round(slice) : slice;
}

export function massRatioAt(slice: number): number {
  return MASS_ORIGIN + (USUAL_MASS_RATIO - MASS_ORIGIN) * Math.exp(slice * MASS_SPACING);
}

// The axes are ln η and ln((1−z)/z). Past their ends, Im u(0)/η is constant.
const SPACING = 0.625;
const LEAST_LOG_ETA = -17;
const ETA_NODES = 144;
const Z_REACH = 16;
/** Below this η/M², a single scattering gives the rate, which is then linear in η. */
const SINGLE_SCATTERING = Math.exp(-6.375) / 0.375;

/** Dividing by this leaves a logarithm that is nearly linear on both axes. */
const trend = (eta: number, z: number): number => eta * (1 - z + z * z);

function createSlice(channel: Channel, massRatio: number): Solution {
  const leastMass2 = Math.min(...[0, 0.5, 1].map((z) => effectiveMass2(channel, z, massRatio)));
  const linearUpTo = Math.log(SINGLE_SCATTERING * Math.max(leastMass2, 0));
  const leastX = Math.max((linearUpTo - LEAST_LOG_ETA) / SPACING, 1);
  // A small M² changes quickly with z.
  const zSpacing = leastMass2 < 0.09 ? SPACING / 2 : SPACING;
  const lastY = Math.floor(Z_REACH / zSpacing);
  const middle = lastY + 2;
  const zNodes = 2 * middle + 1;
  const symmetric = isSymmetric(channel);
  const table = new Float64Array(ETA_NODES * zNodes).fill(NaN);

  /** Solves for whichever of the four entries from `first` on are still unknown. */
  function fill(first: number): void {
    for (let index = first; index < first + 4; index++) {
      if (!Number.isNaN(table[index])) continue;
      const zNode = (index % zNodes) - middle;
      const eta = Math.exp(LEAST_LOG_ETA + Math.floor(index / zNodes) * SPACING);
      const z = 1 / (1 + Math.exp((symmetric ? Math.abs(zNode) : zNode) * zSpacing));
      table[index] = Math.log(solveSplittingEquation(channel, eta, z, massRatio) / trend(eta, z));
      if (symmetric) table[index - 2 * zNode] = table[index];
    }
  }

  return (eta, z) => {
    const x = Math.min(Math.max((Math.log(eta) - LEAST_LOG_ETA) / SPACING, leastX), ETA_NODES - 3);
    const y = Math.min(Math.max(Math.log((1 - z) / z) / zSpacing, -lastY), lastY);
    const corner = (Math.floor(x) - 1) * zNodes + middle + Math.floor(y) - 1;
    const etaWeights = cubicWeights(x - Math.floor(x));
    const zWeights = cubicWeights(y - Math.floor(y));
    let log = 0;
    for (let i = 0, at = corner; i < 4; i++, at += zNodes) {
      if (Number.isNaN(table[at] + table[at + 1] + table[at + 2] + table[at + 3])) fill(at);
      for (let j = 0; j < 4; j++) log += etaWeights[i] * zWeights[j] * table[at + j];
    }
    return trend(eta, z) * Math.exp(log);
  };
}

const slices = new Map<Channel, Map<number, Solution>>();

function sliceAt(channel: Channel, slice: number): Solution {
  const known = slices.get(channel) ?? new Map<number, Solution>();
  const solution = known.get(slice) ?? createSlice(channel, massRatioAt(slice));
  slices.set(channel, known.set(slice, solution));
  return solution;
}

/** It is linear between two slices, so that it stays positive where it rises steeply. */
export function tabulatedSolution(channel: Channel, massRatio: number): Solution {
  const slice = hasQuarks(channel) ? sliceOf(massRatio) : 0;
  const below = Math.floor(slice);
  const lower = sliceAt(channel, below);
  if (slice === below) return lower;
  const upper = sliceAt(channel, below + 1);
  return (eta, z) => (1 + below - slice) * lower(eta, z) + (slice - below) * upper(eta, z);
}
