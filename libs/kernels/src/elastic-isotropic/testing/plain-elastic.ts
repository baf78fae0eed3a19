import {
  degeneracyOf,
  mapState,
  occupancyAt,
  statisticsSign,
  xiOf,
  type Grid,
} from '@ektlab/grids';
import type { Physics, Screening } from '../../collision-kernel.js';
import { mediumOf } from '../../medium.js';
import { exchangesOf, type Exchange } from '../exchanges.js';
import { transfersOf, type Transfer } from '../transitions.js';
import { contactSeries } from '../weights.js';

const TERMS = 5;

/** For each transition, the coefficients of each coupling's W, and the powers that they multiply. */
export function plainSeries(
  { couplings, coefficients, power, fit }: Exchange,
  transfer: Transfer,
  mass2: number,
  screening: Screening,
): { coefficients: Float64Array[]; powers: Float64Array } {
  const sums = transfer.transitions.map(({ sum }) => sum);
  const exchange = coefficients(transfer, mass2, screening);
  const exponents = [power, ...[0, 1, 2, 3].map((n) => -n * fit.exponent)];
  return {
    coefficients: couplings.map(({ factors, contact }) => {
      const series = contactSeries(contact, fit);
      const terms = sums.flatMap((sum, i) => {
        const [constant, ...rest] = [0, 1, 2, 3].map((n) =>
          series(transfer, sum, sum ** -fit.exponent, n),
        );
        return [factors[0] * exchange[2 * i], factors[1] * exchange[2 * i + 1] + constant, ...rest];
      });
      return Float64Array.from(terms);
    }),
    powers: Float64Array.from(sums.flatMap((sum) => exponents.map((n) => sum ** n))),
  };
}

/** Adds Σ_b W(a, b) partner_b for each a, where W = Σ coefficients(softer) × powers(harder). */
function contract(
  coefficients: Float64Array,
  powers: Float64Array,
  partner: Float64Array,
  result: Float64Array,
): void {
  for (let term = 0; term < TERMS; term++) {
    let softer = 0;
    let harder = 0;
    for (let a = 0, b = partner.length - 1; b >= 0; a++, b--) {
      softer += partner[a] * coefficients[TERMS * a + term];
      result[a] += softer * powers[TERMS * a + term];
      result[b] += harder * coefficients[TERMS * b + term];
      harder += partner[b] * powers[TERMS * b + term];
    }
  }
}

/** The elastic rate of `f` in plain TypeScript. Its weights are ready before the result is called. */
export function plainIsotropicElastic(
  grid: Grid,
  { lambda, screening, interpolation }: Physics,
  transferCount: number,
  f: Float64Array,
): () => Float64Array {
  const { plasma, p } = grid;
  const medium = mediumOf(grid, f, lambda);
  const entropic = interpolation === 'entropic';
  const rule = transfersOf(p, transferCount).flatMap((transfer) => {
    const { transitions } = transfer;
    const ends = transitions.flatMap(({ from, to }) => [from, to]);
    const scratch = (): Float64Array => new Float64Array(transitions.length);
    return exchangesOf(plasma).map((exchange) => ({
      ...plainSeries(exchange, transfer, medium[exchange.mass], screening),
      kinds: exchange.kinds.map((species) => ({ species, up: scratch(), down: scratch() })),
      partnersUp: scratch(),
      partnersDown: scratch(),
      widths: Float64Array.from(transitions, ({ width }) => width),
      cells: Int32Array.from(ends, ({ below }) => below),
      fractions: Float64Array.from(ends, ({ fraction }) => fraction),
    }));
  });
  const scale = (lambda / 3) ** 2 / (2 ** 11 * Math.PI ** 5 * degeneracyOf(plasma));

  return () => {
    const values = entropic ? mapState(grid, f, xiOf) : f;
    const occupancy = (species: number, cell: number, fraction: number): number => {
      const below = species * p.length + cell;
      const mixed = values[below] + fraction * (values[below + 1] - values[below]);
      return entropic ? occupancyAt(plasma.species[species], mixed) : mixed;
    };
    const gained = new Float64Array(grid.size);
    for (const each of rule) {
      const { coefficients, powers, kinds, widths, cells, fractions, partnersUp, partnersDown } =
        each;
      for (const { species, up, down } of kinds) {
        const [lowerSign, upperSign] = species.map((at) => statisticsSign(plasma.species[at]));
        for (let a = 0; a < widths.length; a++) {
          const from = occupancy(species[0], cells[2 * a], fractions[2 * a]);
          const to = occupancy(species[1], cells[2 * a + 1], fractions[2 * a + 1]);
          up[a] = widths[a] * from * (1 + upperSign * to);
          down[a] = widths[a] * to * (1 + lowerSign * from);
        }
      }
      kinds.forEach(({ species, up, down }, own) => {
        partnersUp.fill(0);
        partnersDown.fill(0);
        kinds.forEach((partner, other) => {
          contract(coefficients[own + other], powers, partner.down, partnersDown);
          contract(coefficients[own + other], powers, partner.up, partnersUp);
        });
        for (let end = 0; end < cells.length; end++) {
          const a = end >> 1;
          const flux = (end & 1 ? 1 : -1) * (up[a] * partnersDown[a] - down[a] * partnersUp[a]);
          const below = species[end & 1] * p.length + cells[end];
          gained[below] += flux * (1 - fractions[end]);
          gained[below + 1] += flux * fractions[end];
        }
      });
    }
    return gained.map((particles, node) => (scale * particles) / grid.volume[node]);
  };
}
