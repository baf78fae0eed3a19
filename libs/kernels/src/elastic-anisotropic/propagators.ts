import type { Screening } from '../collision-kernel.js';
import { DEBYE_XI2 } from '../screening.js';

/** 𝒯 = electric c₁² − 2 mixed c₁c + magnetic c², where c = c₂/(1 − x²) and x = ω/q. */
export class Propagators {
  electric = 0.5;
  mixed = 0.5;
  magnetic = 0.5;

  constructor(
    private readonly screening: Screening,
    private readonly debyeMass2: number,
  ) {}

  update(q: number, x: number): void {
    const { debyeMass2 } = this;
    if (this.screening === 'debye') {
      this.electric = this.mixed = this.magnetic = 1 / (q * q + DEBYE_XI2 * debyeMass2) ** 2;
      return;
    }
    const log = Math.log((1 + x) / (1 - x));
    const electricRe = q * q + debyeMass2 * (1 - (x * log) / 2);
    const electricIm = (debyeMass2 * x * Math.PI) / 2;
    const magneticRe = q * q + debyeMass2 * ((x * x) / (2 * (1 - x * x)) + (x * log) / 4);
    const magneticIm = -electricIm / 2;
    this.electric = 1 / (electricRe * electricRe + electricIm * electricIm);
    this.magnetic = 1 / (magneticRe * magneticRe + magneticIm * magneticIm);
    this.mixed =
      (electricRe * magneticRe + electricIm * magneticIm) * this.electric * this.magnetic;
  }
}
