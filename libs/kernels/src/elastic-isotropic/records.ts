// The records that assembly/elastic-isotropic reads. Each field holds both SIMD lanes side by side.
import type { Screening } from '../collision-kernel.js';
import type { Exchange } from './exchanges.js';
import type { Transfer } from './transitions.js';
import { contactSeries } from './weights.js';

export const FIELD_BYTES = 16;
export const TRANSITION_FIELDS = 4;

/** Two transfers that share the SIMD lanes, and the records they take up. */
interface Pair {
  readonly lanes: readonly Transfer[];
  readonly start: number;
  readonly count: number;
}

export function pairUp(transfers: Transfer[]): Pair[] {
  const pairs: Pair[] = [];
  let start = 0;
  for (let n = 0; n < transfers.length; n += 2) {
    const lanes = transfers.slice(n, n + 2);
    const count = Math.max(...lanes.map(({ transitions }) => transitions.length));
    pairs.push({ lanes, start, count });
    start += count;
  }
  return pairs;
}

export function recordCount(pairs: readonly Pair[]): number {
  return pairs.reduce((sum, { count }) => sum + count, 0);
}

function forEachTransfer(
  pairs: readonly Pair[],
  visit: (transfer: Transfer, start: number, lane: number) => void,
): void {
  for (const { lanes, start } of pairs) {
    lanes.forEach((transfer, lane) => visit(transfer, start, lane));
  }
}

/** The shorter lane is left with records of zero width, which move nothing. */
export function transitionRecords(pairs: readonly Pair[]): Float64Array {
  const table = new Float64Array(2 * TRANSITION_FIELDS * recordCount(pairs));
  const integers = new Uint32Array(table.buffer);
  forEachTransfer(pairs, ({ transitions }, start, lane) => {
    transitions.forEach(({ from, to, width }, i) => {
      const at = 2 * TRANSITION_FIELDS * (start + i) + lane;
      integers[2 * at] = from.below;
      integers[2 * at + 1] = to.below;
      table[at + 2] = from.fraction;
      table[at + 4] = to.fraction;
      table[at + 6] = width;
    });
  });
  return table;
}

/** The series for W, split into what the medium changes and what it does not. */
interface SeriesRecords {
  readonly fixedFields: number;
  /** yⁿ and v, and then each coupling's coefficients of v, v² and v³. */
  readonly fixed: Float64Array;
  readonly screenedFields: number;
  /** Each coupling's coefficients of yⁿ and of 1. */
  screened(mass2: number): Float64Array;
}

export function seriesRecords(
  pairs: readonly Pair[],
  { couplings, power, fit, coefficients }: Exchange,
  screening: Screening,
): SeriesRecords {
  const [fixedFields, screenedFields] = [2 + 3 * couplings.length, 2 * couplings.length];
  const fixed = new Float64Array(2 * fixedFields * recordCount(pairs));
  const constants = new Float64Array(2 * screenedFields * recordCount(pairs));
  const contacts = couplings.map(({ contact }) => contactSeries(contact, fit));
  forEachTransfer(pairs, (transfer, start, lane) => {
    transfer.transitions.forEach(({ sum }, i) => {
      const at = 2 * fixedFields * (start + i) + lane;
      const v = sum ** -fit.exponent;
      fixed[at] = sum ** power;
      fixed[at + 2] = v;
      for (let coupling = 0; coupling < contacts.length; coupling++) {
        const series = contacts[coupling];
        const constant = 2 * screenedFields * (start + i) + lane + 4 * coupling + 2;
        constants[constant] = series(transfer, sum, v, 0);
        for (let n = 1; n < 4; n++)
          fixed[at + 2 + 6 * coupling + 2 * n] = series(transfer, sum, v, n);
      }
    });
  });

  function screened(mass2: number): Float64Array {
    const table = constants.slice();
    forEachTransfer(pairs, (transfer, start, lane) => {
      const exchange = coefficients(transfer, mass2, screening);
      couplings.forEach(({ factors: [leading, constant] }, coupling) => {
        let at = 2 * screenedFields * start + lane + 4 * coupling;
        for (let i = 0; i < exchange.length; i += 2, at += 2 * screenedFields) {
          table[at] = leading * exchange[i];
          table[at + 2] += constant * exchange[i + 1];
        }
      });
    });
    return table;
  }

  return { fixedFields, fixed, screenedFields, screened };
}
