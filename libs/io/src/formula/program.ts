import type { MathFunction } from './names.js';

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
  private readonly initial: number[];
  private readonly varies: boolean[];
  private readonly known = new Map<string, number>();
  private readonly steps: Step[] = [];

  constructor(variables: readonly string[]) {
    this.initial = variables.map(() => 0);
    this.varies = variables.map(() => true);
  }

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

  /** The registers, and a function that gives `result` for what the first of them hold. */
  link(result: number): { values: Float64Array; evaluate(): number } {
    const values = Float64Array.from(this.initial);
    const evaluate = (): number => {
      run(this.steps, values);
      return values[result];
    };
    return { values, evaluate };
  }
}
