import type { MathFunction } from './names.js';

/** Arithmetic is run in line; anything else is a call. */
export type Operation = '+' | '-' | '*' | '/' | MathFunction;

type Step = Readonly<{ operation: Operation } & Record<'x' | 'y' | 'z' | 'result', number>>;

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
  /** What each register holds: a constant, a variable's name, or an operation on earlier ones. */
  private readonly contents: (number | string)[];
  private readonly varying: Set<number>;
  private readonly steps: Step[] = [];

  constructor(variables: readonly string[]) {
    this.contents = [...variables];
    this.varying = new Set(variables.keys());
  }

  register(content: number | string): number {
    const known = this.contents.indexOf(content);
    return known >= 0 ? known : this.contents.push(content) - 1;
  }

  /** The register that holds the result. Operands that are left out repeat the first. */
  apply(name: string, operation: Operation, [x, y = x, z = y]: readonly number[]): number {
    const count = this.contents.length;
    const result = this.register(`${name}(${x},${y},${z})`);
    if (result === count) this.steps.push({ operation, x, y, z, result });
    if ([x, y, z].some((operand) => this.varying.has(operand))) this.varying.add(result);
    return result;
  }

  /** The registers, and a function that gives `result` for what the first of them hold. */
  link(result: number): { values: Float64Array; evaluate(): number } {
    const values = Float64Array.from(this.contents, Number);
    run(this.steps, values);
    const steps = this.steps.filter((step) => this.varying.has(step.result));
    const evaluate = (): number => {
      run(steps, values);
      return values[result];
    };
    return { values, evaluate };
  }
}
