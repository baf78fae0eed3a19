// The equation of state of the hydrodynamics that takes an event over. Units are GeV and fm.
import { bisectRight } from 'd3-array';
import { HBAR_C } from '../fields/units.js';

/** One state: the energy density and the pressure in GeV/fm³, the entropy density in 1/fm³, and T in GeV. */
type Thermodynamics = Readonly<Record<'e' | 'pressure' | 'entropy' | 'temperature', number>>;

/** The logarithms of those at some states, in which e and the entropy rise. Plain data. */
export type EquationOfState = Readonly<Record<keyof Thermodynamics, Float64Array>>;

/** Rows that are closer than this in ln e add nothing but size. */
const LEAST_SPACING = 0.005;

/** From states with positive values, in which e and the entropy rise. */
export function tableOfRows(rows: readonly Thermodynamics[]): EquationOfState {
  const kept = [rows[0]];
  for (const row of rows.slice(1)) {
    const isApart = Math.log(row.e / kept[kept.length - 1].e) > LEAST_SPACING;
    if (isApart || row === rows[rows.length - 1]) kept.push(row);
  }
  const logs = (name: keyof Thermodynamics): Float64Array =>
    Float64Array.from(kept, (row) => Math.log(row[name]));
  return {
    e: logs('e'),
    pressure: logs('pressure'),
    entropy: logs('entropy'),
    temperature: logs('temperature'),
  };
}

/**
 * The state in which e or the entropy has this positive value. Between rows all are power laws.
 * Beyond the table P/e stays as it is at that end, and the others follow from e + P = Ts and de = T ds.
 */
export function stateWith(
  table: EquationOfState,
  known: 'e' | 'entropy',
  value: number,
): Thermodynamics {
  const [logs, log] = [table[known], Math.log(value)];
  const above = bisectRight(logs, log);
  const row = Math.max(above - 1, 0);
  const isWithin = above > 0 && above < logs.length;
  const ofEntropy = 1 / (1 + Math.exp(table.pressure[row] - table.e[row]));
  const beyond = { e: 1, pressure: 1, entropy: ofEntropy, temperature: 1 - ofEntropy };
  const slope = (name: keyof Thermodynamics): number =>
    isWithin ? table[name][above] - table[name][row] : beyond[name];
  const way = (log - logs[row]) / slope(known);
  const at = (name: keyof Thermodynamics): number => Math.exp(table[name][row] + way * slope(name));
  return {
    e: at('e'),
    pressure: at('pressure'),
    entropy: at('entropy'),
    temperature: at('temperature'),
  };
}

/** In GeV. The fit fails below the first. */
const HOT_QCD_RANGE = [0.1, 20];

/** The HotQCD collaboration's fit of P/T⁴ for 2+1 flavours, from arXiv:1407.6387. */
function hotQcdPressure(temperature: number): number {
  const t = temperature / 0.154;
  const above = (95 * Math.PI ** 2) / 180 - 8.7704 / t + 3.92 / t ** 2 + 0.3419 / t ** 4;
  const below = 1 - 1.26 / t + 0.8425 / t ** 2 - 0.0475 / t ** 4;
  const overT4 = ((1 + Math.tanh(3.8706 * (t - 0.9761))) / 2) * (above / below);
  return (overT4 * temperature ** 4) / HBAR_C ** 3;
}

export function hotQcd(): EquationOfState {
  const [coldest, hottest] = HOT_QCD_RANGE;
  const rows: Thermodynamics[] = [];
  for (let temperature = coldest; temperature < hottest; temperature *= 1.004) {
    const [pressure, step] = [hotQcdPressure(temperature), 1e-5 * temperature];
    const entropy =
      (hotQcdPressure(temperature + step) - hotQcdPressure(temperature - step)) / (2 * step);
    rows.push({ e: temperature * entropy - pressure, pressure, entropy, temperature });
  }
  return tableOfRows(rows);
}
