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
export const DEBYE_XI2 = Math.exp(5 / 3) / 8;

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

  const log = Math.log((1 + x) / (1 - x));
  const electricRe = q * q + debyeMass2 * (1 - (x * log) / 2);
  const electricIm = (debyeMass2 * x * Math.PI) / 2;
  const magneticRe = -t + debyeMass2 * ((x * x) / 2 + (x * (1 - x * x) * log) / 4);
  const magneticIm = (-debyeMass2 * x * (1 - x * x) * Math.PI) / 4;
  const electric = c1 / (electricRe ** 2 + electricIm ** 2);
  const magnetic = c2 / (magneticRe ** 2 + magneticIm ** 2);
  return (
    (electric * electricRe - magnetic * magneticRe) ** 2 +
    (electric * electricIm - magnetic * magneticIm) ** 2
  );
}
