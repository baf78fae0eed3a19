import { combine, type Equation, type StepStart, type Stepper } from './stepper.js';

const DAMPING = 2 / 13;
/** Rounding errors grow with the square of the stages. A step that needs more is rejected. */
const MOST_STAGES = 200;
const STEPS_PER_ESTIMATE = 20;
/** Large enough for kernels that work in single precision. */
const NUDGE = 1e-3;

/** The fastest rate of the equation, by power iteration on differences. It updates `direction`. */
async function spectralRadius(
  equation: Equation,
  { t, y, slope }: StepStart,
  direction: Float64Array,
): Promise<number> {
  // Directions are relative to y, so that a nudge keeps it positive.
  const floor = 1e-6 * y.reduce((most, value) => Math.max(most, value));
  const largest = (vector: Float64Array): number =>
    vector.reduce(
      (most, value, i) => Math.max(most, Math.abs(value) / (Math.abs(y[i]) + floor)),
      0,
    );
  let radius = 0;
  for (let iteration = 0; iteration < 12; iteration++) {
    const size = NUDGE / largest(direction);
    const nudged = await equation.rate(t, combine([1, size], [y, direction]));
    const change = combine([1, -1], [nudged, slope]);
    const previous = radius;
    radius = largest(change) / NUDGE;
    if (!(radius > 0 && radius < Infinity)) return previous;
    direction.set(change);
    if (Math.abs(radius - previous) < 0.03 * radius) break;
  }
  return 1.2 * radius;
}

/** Chebyshev's Tⱼ(x) with its first two derivatives, for j up to `degree`. */
function chebyshevValues(x: number, degree: number): number[][] {
  const value = [1, x];
  const first = [0, 1];
  const second = [0, 0];
  for (let j = 2; j <= degree; j++) {
    value[j] = 2 * x * value[j - 1] - value[j - 2];
    first[j] = 2 * x * first[j - 1] - first[j - 2] + 2 * value[j - 1];
    second[j] = 2 * x * second[j - 1] - second[j - 2] + 4 * first[j - 1];
  }
  return [value, first, second];
}

/**
 * Runge-Kutta-Chebyshev of Sommeijer, Shampine and Verwer, of second order. With s stages it is
 * stable while step × the fastest rate is below 0.65 s², and it needs no Jacobian.
 */
export function chebyshev(equation: Equation): Stepper {
  let direction: Float64Array | undefined;
  let radius = 0;
  let age = Infinity;

  return {
    errorPower: 3,
    forget: () => (age = Infinity),
    async attempt(start, step) {
      const { t, y, slope } = start;
      if (++age > STEPS_PER_ESTIMATE) {
        // Stiff modes are rough, so the first guess is.
        direction ??= y.map((value, i) => value * Math.cos(i * i));
        radius = await spectralRadius(equation, start, direction);
        age = 0;
      }
      const stages = Math.max(2, 1 + Math.floor(Math.sqrt(1 + 1.54 * step * radius)));
      if (stages > MOST_STAGES) return { y, error: y.map(() => Infinity) };

      const w0 = 1 + DAMPING / stages ** 2;
      const [value, first, second] = chebyshevValues(w0, stages);
      const w1 = first[stages] / second[stages];
      const b = (j: number): number => second[Math.max(j, 2)] / first[Math.max(j, 2)] ** 2;
      const time = (j: number): number => t + step * w1 * b(j) * first[j];

      let before = y;
      let current = combine([1, step * b(1) * w1], [y, slope]);
      for (let j = 2; j <= stages; j++) {
        const mu = (2 * w0 * b(j)) / b(j - 1);
        const nu = -b(j) / b(j - 2);
        const advance = (step * mu * w1) / w0;
        const rate = await equation.rate(time(j - 1), current);
        const next = combine(
          [1 - mu - nu, mu, nu, advance, -advance * (1 - b(j - 1) * value[j - 1])],
          [y, current, before, rate, slope],
        );
        [before, current] = [current, next];
      }
      const endSlope = await equation.rate(t + step, current);
      const error = combine([0.8, -0.8, 0.4 * step, 0.4 * step], [y, current, slope, endSlope]);
      return { y: current, error };
    },
  };
}
