import type { Screening } from './collision-kernel.js';

/** ξ² of Debye-like screening, ξ = e^{5/6}/√8. */
export const DEBYE_XI2 = Math.exp(5 / 3) / 8;

/** ξ_q² of quark exchange, 𝒬 = (1/t) q²/(q² + ξ_q² m_q²), with either screening. ξ_q = e/2. */
export const QUARK_XI2 = Math.exp(2) / 4;

/** q² + Π₀₀ and q² − ω² + Π_T, with the hard-thermal-loop self-energies. */
export function inversePropagators(
  q: number,
  omega: number,
  debyeMass2: number,
): Record<'electricRe' | 'electricIm' | 'magneticRe' | 'magneticIm', number> {
  const x = omega / q;
  const log = Math.log((1 + x) / (1 - x));
  return {
    electricRe: q * q + debyeMass2 * (1 - (x * log) / 2),
    electricIm: (debyeMass2 * x * Math.PI) / 2,
    magneticRe: q * q - omega * omega + debyeMass2 * ((x * x) / 2 + (x * (1 - x * x) * log) / 4),
    magneticIm: (-debyeMass2 * x * (1 - x * x) * Math.PI) / 4,
  };
}

/**
 * 𝒯 = electric c₁² − 2 mixed c₁c + magnetic c², where c = c₂/(1 − ω²/q²). The mixed term drops out
 * of an average over the azimuth.
 */
export function squaredPropagators(
  q: number,
  omega: number,
  debyeMass2: number,
  screening: Screening,
): { electric: number; mixed: number; magnetic: number } {
  if (screening === 'debye') {
    const square = 1 / (q * q + DEBYE_XI2 * debyeMass2) ** 2;
    return { electric: square, mixed: square, magnetic: square };
  }
  const { electricRe, electricIm, magneticRe, magneticIm } = inversePropagators(
    q,
    omega,
    debyeMass2,
  );
  const spacelike = 1 - (omega / q) * (omega / q);
  const electric = 1 / (electricRe * electricRe + electricIm * electricIm);
  const transverse = spacelike / (magneticRe * magneticRe + magneticIm * magneticIm);
  return {
    electric,
    mixed: (electricRe * magneticRe + electricIm * magneticIm) * electric * transverse,
    magnetic: spacelike * transverse,
  };
}
