import type { Screening } from './collision-kernel.js';

/** An elastic scattering p, k → p + ω, k − ω with momentum transfer q. */
export interface Scattering {
  readonly q: number;
  readonly omega: number;
  readonly p: number;
  readonly k: number;
  /** The azimuth between p and k about q. */
  readonly phi: number;
}

/** ξ² of Debye-like screening, ξ = e^{5/6}/√8. */
const DEBYE_XI2 = Math.exp(5 / 3) / 8;

/** q² + Π₀₀ and q² − ω² + Π_T, with the hard-thermal-loop self-energies. */
function inversePropagators(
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

/** 𝒯, the screened (s−u)²/t². */
export function screenedTChannel(
  event: Scattering,
  debyeMass2: number,
  screening: Screening,
): number {
  const { q, omega, p, k, phi } = event;
  const x = omega / q;
  const t = omega ** 2 - q ** 2;
  const sin2P = Math.max(1 - (x + t / (2 * p * q)) ** 2, 0);
  const sin2K = Math.max(1 - (x - t / (2 * k * q)) ** 2, 0);
  const c1 = (2 * p + omega) * (2 * k - omega);
  const c2 = 4 * p * k * Math.sqrt(sin2P * sin2K) * Math.cos(phi);
  // In vacuum (s−u)/(−t) = c₁/q² − c₂/(q² − ω²).
  if (screening === 'debye')
    return ((c1 - c2 / (1 - x * x)) / (q * q + DEBYE_XI2 * debyeMass2)) ** 2;

  const { electricRe, electricIm, magneticRe, magneticIm } = inversePropagators(
    q,
    omega,
    debyeMass2,
  );
  const electric = c1 / (electricRe ** 2 + electricIm ** 2);
  const magnetic = c2 / (magneticRe ** 2 + magneticIm ** 2);
  return (
    (electric * electricRe - magnetic * magneticRe) ** 2 +
    (electric * electricIm - magnetic * magneticIm) ** 2
  );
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
