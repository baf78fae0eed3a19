import type { ImplicitSolve } from '@ektlab/kernels';

/** dy/dt = rate(t, y). */
export interface Equation {
  rate(t: number, y: Float64Array): Promise<Float64Array>;
  /** Factorises 1 − step J, for an approximate Jacobian J. */
  linearize?(t: number, y: Float64Array, step: number): ImplicitSolve;
}

/** Where a step starts. */
export interface StepStart {
  readonly t: number;
  readonly y: Float64Array;
  /** dy/dt there. */
  readonly slope: Float64Array;
}

interface Attempt {
  readonly y: Float64Array;
  /** An estimate of the local error of `y`. */
  readonly error: Float64Array;
}

/** One method, bound to one equation. */
export interface Stepper {
  /** The estimate of the local error goes as this power of the step. */
  readonly errorPower: number;
  attempt(start: StepStart, step: number): Promise<Attempt>;
  /** Drops what was learnt about the Jacobian, as after a rejected step. */
  forget?(): void;
}

/** Σ coefficients[i] × vectors[i], as a new array. */
export function combine(
  coefficients: readonly number[],
  vectors: readonly Float64Array[],
): Float64Array {
  const sum = new Float64Array(vectors[0].length);
  // Two terms to a pass, since with a surrogate these sums are a good part of the cost.
  for (let term = 0; term < coefficients.length; term += 2) {
    const second = vectors[term + 1] ?? vectors[term];
    addPair(sum, coefficients[term], vectors[term], coefficients[term + 1] ?? 0, second);
  }
  return sum;
}

function addPair(sum: Float64Array, a: number, x: Float64Array, b: number, y: Float64Array): void {
  for (let i = 0; i < sum.length; i++) sum[i] += a * x[i] + b * y[i];
}
