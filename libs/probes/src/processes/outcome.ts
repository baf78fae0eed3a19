import type { Pair } from '../sampling/pair.js';

/** The part of the samples that favours a small t. The rest favours a photon that takes much of the energy. */
const FORWARD = 0.5;
/** Rounding must not put a sample on a pole of the matrix element. */
const LEAST = 1e-12;

/**
 * The photon of a scattering with p + k = 1. In the frame of the centre of mass, χ is an angle to
 * the pair's velocity β, so that the photon's energy is (1 + β cos χ)/2.
 */
export class Outcome {
  energy = 0;
  x = 0;
  y = 0;
  z = 0;
  s = 0;
  /** −t/s. */
  w = 0;
  /** The density of the draw over that of an even one, and the same with p and k exchanged. */
  density = 1;
  exchangedDensity = 1;

  /** `softest` is about the w below which the exchange is screened. */
  draw(
    polar: number,
    around: number,
    pair: Pair,
    p: number,
    hardness: number,
    softest: number,
  ): void {
    const { first, second, opening } = pair;
    const k = 1 - p;
    const s = 2 * p * k * opening;
    const beta = Math.sqrt(Math.max(1 - s, LEAST));
    const cosP = Math.min(Math.max((p - k) / beta, LEAST - 1), 1 - LEAST);
    const sinP = Math.sqrt(1 - cosP * cosP);
    // The slope in cos χ of S⁴ exp(−S/scale), where the photon is hardest.
    const most = (1 + beta) / 2;
    const tilt = Math.max((0.35 * beta * (hardness / most - 3)) / most, 0.01);
    const tiltRange = -Math.expm1(-2 * tilt);
    const logRange = Math.log1p(1 / softest);

    // The direction at rest: along β, towards p, and across both.
    let along: number;
    let towards: number;
    let across: number;
    const cosTurn = Math.cos(2 * Math.PI * around);
    const sinTurn = Math.sin(2 * Math.PI * around);
    if (polar < FORWARD) {
      const cos = 1 - 2 * softest * Math.expm1((logRange * polar) / FORWARD);
      const sin = Math.sqrt(Math.max(1 - cos * cos, 0));
      along = cos * cosP + sin * cosTurn * sinP;
      towards = cos * sinP - sin * cosTurn * cosP;
      across = sin * sinTurn;
    } else {
      along = 1 + Math.log1p((-tiltRange * (1 - polar)) / (1 - FORWARD)) / tilt;
      const sin = Math.sqrt(Math.max(1 - along * along, 0));
      towards = sin * cosTurn;
      across = sin * sinTurn;
    }
    const w = Math.min(Math.max((1 - along * cosP - towards * sinP) / 2, LEAST), 1 - LEAST);
    const tilted = ((1 - FORWARD) * 2 * tilt * Math.exp(tilt * (along - 1))) / tiltRange;
    this.density = tilted + FORWARD / (logRange * (w + softest));
    this.exchangedDensity = tilted + FORWARD / (logRange * (1 - w + softest));
    this.s = s;
    this.w = w;

    // The three axes in the laboratory. The third is normal to both particles.
    const ax = (p * first.x + k * second.x) / beta;
    const ay = (p * first.y + k * second.y) / beta;
    const az = (p * first.z + k * second.z) / beta;
    const sine = Math.sqrt(Math.max(opening * (2 - opening), LEAST * LEAST));
    const cx = (first.y * second.z - first.z * second.y) / sine;
    const cy = (first.z * second.x - first.x * second.z) / sine;
    const cz = (first.x * second.y - first.y * second.x) / sine;
    const a = (beta + along) / 2;
    const b = (Math.sqrt(s) * towards) / 2;
    const c = (Math.sqrt(s) * across) / 2;
    this.energy = (1 + beta * along) / 2;
    this.x = a * ax + b * (ay * cz - az * cy) + c * cx;
    this.y = a * ay + b * (az * cx - ax * cz) + c * cy;
    this.z = a * az + b * (ax * cy - ay * cx) + c * cz;
  }
}
