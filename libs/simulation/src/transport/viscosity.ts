// η/s as a formula in T. The collisions are built for η/s = 1, and each cell's rate is divided by its own.
import { InputError, isInputError, rounded } from '@ektlab/base';
import { compileFormula } from '@ektlab/io';
import { paceTemperatures } from '@ektlab/transport';
import type { TransportSettings } from './settings.js';

/** In GeV. Of the temperatures at which a formula fails, a message names the nearest to this. */
const TYPICAL = 0.3;

interface Viscosity {
  /** What the collisions are built for. The kernel's own unless given. */
  readonly etaOverS?: number;
  readonly paces?: Float64Array;
}

/** The event may be a formula too, so a fault says which one it is in. */
function compiled(formula: string): ReturnType<typeof compileFormula> {
  try {
    return compileFormula(formula, ['t']);
  } catch (error) {
    if (!isInputError(error)) throw error;
    throw new InputError(`--eta-over-s is neither a number nor a formula in T. ${error.message}`);
  }
}

export function viscosityOf({ etaOverS }: TransportSettings): Viscosity {
  if (typeof etaOverS !== 'string') return { etaOverS };
  const { variables, values, evaluate } = compiled(etaOverS);
  function valueAt(temperature: number): number {
    values[0] = temperature;
    return evaluate();
  }
  if (variables.size === 0) {
    const value = evaluate();
    if (value > 0 && value < Infinity) return { etaOverS: value };
    throw new InputError(
      `--eta-over-s is "${etaOverS}", which is ${value}. Give a positive number, such as 0.16.`,
    );
  }
  const temperatures = paceTemperatures();
  const away = (temperature: number): number => Math.abs(Math.log(temperature / TYPICAL));
  const [bad] = temperatures.filter((own) => !(valueAt(own) > 0)).sort((a, b) => away(a) - away(b));
  if (bad === undefined) return { etaOverS: 1, paces: temperatures.map((own) => 1 / valueAt(own)) };
  throw new InputError(
    `--eta-over-s is ${rounded(valueAt(bad), 3)} at T = ${rounded(bad, 3)} GeV. An event has cells from its cold edge to its hot start, ` +
      `so give a formula that is positive from ${temperatures[0]} to ${rounded(temperatures[temperatures.length - 1], 3)} GeV, as max(0.08, …) is.`,
  );
}
