import { InputError } from '@ektlab/base';
import { cubicWeights } from '../cubic.js';
import type { Medium } from '../medium.js';
import { solveSplittingEquation } from './splitting-equation.js';

/** A gluon of momentum p that splits into k and p − k. */
export interface Splitting extends Omit<Medium, 'quarkMass2'> {
  readonly p: number;
  readonly k: number;
  readonly lambda: number;
}

// ln(Im c/η) against ln η and |ln(z/(1−z))|. Below the first η, and past the last z, it is constant.
const SPACING = 0.625;
const LEAST_LOG_ETA = -7;
const ETA_NODES = 128;
const Z_NODES = 28;
/** Each entry is solved for when first read: a grid touches only a band of them. */
const table = new Float64Array(ETA_NODES * Z_NODES).fill(NaN);

function tableEntry(etaNode: number, zNode: number): number {
  const index = etaNode * Z_NODES + zNode;
  if (Number.isNaN(table[index])) {
    const eta = Math.exp(LEAST_LOG_ETA + etaNode * SPACING);
    const z = 1 / (1 + Math.exp(zNode * SPACING));
    table[index] = Math.log(solveSplittingEquation(eta, z) / eta);
  }
  return table[index];
}

function tabulated(eta: number, z: number): number {
  const x = Math.min(Math.max((Math.log(eta) - LEAST_LOG_ETA) / SPACING, 1), ETA_NODES - 3);
  const y = Math.min(Math.abs(Math.log(z / (1 - z))) / SPACING, Z_NODES - 3);
  const [etaNode, zNode] = [Math.floor(x), Math.floor(y)];
  const etaWeights = cubicWeights(x - etaNode);
  const zWeights = cubicWeights(y - zNode);
  let log = 0;
  for (let i = 0; i < 4; i++) {
    for (let j = 0; j < 4; j++) {
      log += etaWeights[i] * zWeights[j] * tableEntry(etaNode - 1 + i, Math.abs(zNode - 1 + j));
    }
  }
  return eta * Math.exp(log);
}

/** dΓ/dk divided by λ²T*. It depends on the medium only through `opacity` = λT* over m_D². */
export function reducedSplittingRate(
  p: number,
  k: number,
  opacity: number,
  imaginaryPart = tabulated,
): number {
  const z = k / p;
  const eta = opacity * p * z * (1 - z);
  return ((1 - z + z * z) ** 3 * imaginaryPart(eta, z)) / (2 * Math.PI ** 2 * eta * k * (1 - z));
}

/** dΓ/dk for g → gg, from the full integral equation: solved afresh, or from the kernels' table. */
export function splittingRate(
  splitting: Splitting,
  method: 'solved' | 'tabulated' = 'solved',
): number {
  const { p, k, lambda, debyeMass2, tStar } = splitting;
  for (const [name, value] of Object.entries({ p, k, lambda, debyeMass2, tStar })) {
    if (!(value > 0 && value < Infinity)) {
      throw new InputError(`The splitting has ${name} = ${value}. Give a positive, finite number.`);
    }
  }
  if (k >= p) throw new InputError(`The splitting has k = ${k} and p = ${p}. Choose k < p.`);
  const imaginaryPart = method === 'solved' ? solveSplittingEquation : tabulated;
  const opacity = (lambda * tStar) / debyeMass2;
  return lambda ** 2 * tStar * reducedSplittingRate(p, k, opacity, imaginaryPart);
}
