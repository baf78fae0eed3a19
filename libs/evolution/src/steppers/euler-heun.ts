import { combine, type Equation, type Stepper } from './stepper.js';

/**
 * The paper's method: Euler's step, of first order, with its distance from Heun's as the error.
 * It is stable while step × the fastest rate is below 2.
 */
export function eulerHeun(equation: Equation): Stepper {
  return {
    errorPower: 2,
    async attempt({ t, y, slope }, step) {
      const next = combine([1, step], [y, slope]);
      const endSlope = await equation.rate(t + step, next);
      return { y: next, error: combine([step / 2, -step / 2], [endSlope, slope]) };
    },
  };
}
