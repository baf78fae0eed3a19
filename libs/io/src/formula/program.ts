import { VARIABLES, type MathFunction } from './names.js';

/** Arithmetic is run in line; anything else is a call. */
export type Operation = '+' | '-' | '*' | '/' | MathFunction;

interface Step {
  readonly operation: Operation;
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly result: number;
}

function run(steps: readonly Step[], registers: Float64Array): void {
  for (const { operation, x, y, z, result } of steps) {
    if (operation === '*') registers[result] = registers[x] * registers[y];
    else if (operation === '+') registers[result] = registers[x] + registers[y];
    else if (operation === '-') registers[result] = registers[x] - registers[y];
    else if (operation === '/') registers[result] = registers[x] / registers[y];
    else registers[result] = operation(registers[x], registers[y], registers[z]);
  }
}

/**
 * A formula as a flat list of steps on numbered registers, of which the first hold the variables.
 * Constant parts are computed once, and a part that is written twice is computed once.
 */
export class Program {
  private readonly initial: number[] = VARIABLES.map(() => 0);
  private readonly varies: boolean[] = VARIABLES.map(() => true);
  private readonly known = new Map<string, number>();
  private readonly steps: Step[] = [];

  private register(key: string, value: number, varies: boolean): number {
    this.known.set(key, this.initial.length);
    this.varies.push(varies);
    return this.initial.push(value) - 1;
  }

  constant(value: number): number {
    const key = Object.is(value, -0) ? '-0' : String(value);
    return this.known.get(key) ?? this.register(key, value, false);
  }

  /** The register that holds the result. Operands that are left out repeat the first. */
  apply(name: string, operation: Operation, [x, y = x, z = y]: readonly number[]): number {
    if (![x, y, z].some((operand) => this.varies[operand])) {
      const registers = Float64Array.of(this.initial[x], this.initial[y], this.initial[z]);
      run([{ operation, x: 0, y: 1, z: 2, result: 0 }], registers);
      return this.constant(registers[0]);
    }
    const key = `${name}(${x},${y},${z})`;
    const known = this.known.get(key);
    if (known !== undefined) return known;
    const result = this.register(key, 0, true);
    this.steps.push({ operation, x, y, z, result });
    return result;
  }

  /** `transverse` says whether px or py is read, since they cost a sine and a cosine. */
  toDistribution(
    result: number,
    transverse: boolean,
  ): (p: number, cosTheta: number, phi: number) => number {
    const registers = Float64Array.from(this.initial);
    return (p, cosTheta, phi) => {
      registers[0] = p;
      registers[1] = cosTheta;
      registers[2] = p * cosTheta;
      if (transverse) {
        const pT = p * Math.sqrt(1 - cosTheta * cosTheta);
        registers[3] = pT * Math.cos(phi);
        registers[4] = pT * Math.sin(phi);
      }
      registers[5] = phi;
      run(this.steps, registers);
      return registers[result];
    };
  }

  toPlaneFunction(result: number): (x: number, y: number) => number {
    const registers = Float64Array.from(this.initial);
    return (x, y) => {
      registers.set([x, y, Math.hypot(x, y), Math.atan2(y, x)]);
      run(this.steps, registers);
      return registers[result];
    };
  }
}
