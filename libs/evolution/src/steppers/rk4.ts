import { combine, type Equation, type Stepper } from './stepper.js';

/**
 * Classical Runge-Kutta, of fourth order. The slope at the end, in place of the last stage, gives
 * a third-order step for the error. It is stable while step × the fastest rate is below 2.78.
 */
export function rk4(equation: Equation): Stepper {
  return {
    errorPower: 4,
    async attempt({ t, y, slope }, step) {
      const second = await equation.rate(t + step / 2, combine([1, step / 2], [y, slope]));
      const third = await equation.rate(t + step / 2, combine([1, step / 2], [y, second]));
      const fourth = await equation.rate(t + step, combine([1, step], [y, third]));
      const next = combine(
        [1, step / 6, step / 3, step / 3, step / 6],
        [y, slope, second, third, fourth],
      );
      const endSlope = await equation.rate(t + step, next);
      return { y: next, error: combine([step / 6, -step / 6], [fourth, endSlope]) };
    },
  };
}
