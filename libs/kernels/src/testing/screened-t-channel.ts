import type { Screening } from '../collision-kernel.js';
import { DEBYE_XI2, inversePropagators } from '../screening.js';

/** An elastic scattering p, k → p + ω, k − ω with momentum transfer q. */
interface Scattering {
  readonly q: number;
  readonly omega: number;
  readonly p: number;
  readonly k: number;
  /** The azimuth between p and k about q. */
  readonly phi: number;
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
