import { describe, expect, test } from 'vitest';
import { chebyshev } from './chebyshev.js';
import { differenceJacobian } from './difference-jacobian.js';
import { eulerHeun } from './euler-heun.js';
import { rk4 } from './rk4.js';
import { rosenbrock } from './rosenbrock.js';
import type { Equation, Stepper } from './stepper.js';

const exact = (equation: Equation) =>
  rosenbrock(equation, (start, step) => differenceJacobian(equation, start, step));
const misinformed = (equation: Equation) =>
  rosenbrock(equation, async (_, step) => (b) => b.map((value, i) => value / (1 + (i + 1) * step)));

async function march(create: (equation: Equation) => Stepper, rate, steps: number) {
  const equation = { rate: async (t, y) => rate(t, y) };
  const stepper = create(equation);
  let y = Float64Array.of(1, 1);
  const errors: number[] = [];
  for (let n = 0; n < steps; n++) {
    const t = n / steps;
    const attempt = await stepper.attempt({ t, y, slope: await equation.rate(t, y) }, 1 / steps);
    y = attempt.y;
    errors.push(Math.hypot(...attempt.error));
  }
  return { y, firstError: errors[0], power: stepper.errorPower };
}

describe.each([
  ['Euler-Heun', eulerHeun, 1],
  ['RK4', rk4, 4],
  ['Runge-Kutta-Chebyshev', chebyshev, 2],
  ['Rosenbrock with the Jacobian', exact, 3],
  ['Rosenbrock with a wrong Jacobian', misinformed, 3],
])('%s', (_, create, order) => {
  // Its solution is y₀ = 1/(1 + t) and y₁ = exp(t²/2)/(1 + t).
  const rate = (t, y) => Float64Array.of(-(y[0] ** 2), (t - y[0]) * y[1]);

  test(`converges at order ${order}, and its error estimate at the power that it states`, async () => {
    const [coarse, fine] = [await march(create, rate, 64), await march(create, rate, 128)];
    const error = ({ y }) => Math.hypot(y[0] - 0.5, y[1] - Math.exp(0.5) / 2);
    expect(Math.abs(Math.log2(error(coarse) / error(fine)) - order)).toBeLessThan(0.15);
    expect(Math.abs(Math.log2(coarse.firstError / fine.firstError) - fine.power)).toBeLessThan(
      0.15,
    );
  });
});

test.each([
  ['Runge-Kutta-Chebyshev', chebyshev],
  ['Rosenbrock', exact],
])('%s is stable in steps of 5000 relaxation times', async (_, create) => {
  const rate = (_, y) => Float64Array.of(-y[0], 1e5 * (y[0] - y[1]));
  const { y } = await march(create, rate, 20);
  for (const value of y) expect(value).toBeCloseTo(Math.exp(-1), 3);
});
