// The time of a file is in its header, or else in IP-Glasma's name for it, and also in its π.
import { basename } from 'node:path';
import { InputError, rounded } from '@ektlab/base';
import { agree, assertTime, type ReadOptions } from './event.js';
import { headerNumber, type NumberTable } from './number-table.js';

/** `Tmunu-t0.4-0.dat`, `epsilon-u-Hydro-t0.4-0.dat` and `Jazma-Hydro-t0.4-0.dat`. */
const TIME_IN_NAME = /(?:Tmunu|Hydro)-t(\d+(?:\.\d+)?(?:e[-+]?\d+)?)/i;

/** A π below this share of e is rounding, and says nothing of the time. */
const LEAST_SHEAR = 1e-5;
/** Cells whose times differ by more than this share have a π that is not traceless at any time. */
const MOST_SCATTER = 0.05;
const TOLERANCE = 1e-3;
/** Of a larger event, not every cell is asked. */
const MOST_SAMPLES = 2 ** 18;

export function timeInHeader(header: string): number | undefined {
  return headerNumber({ header }, 'tau_in_fm') ?? headerNumber({ header }, 'tau(?==)');
}

export function timeInName(path: string): number | undefined {
  const named = TIME_IN_NAME.exec(basename(path))?.[1];
  return named === undefined ? undefined : Number(named);
}

/** The header comes first, since a result of ektlab is named after the event that it started from. */
export function assertStatedTime(table: NumberTable, time: number, heedsName = true): void {
  const { path, header } = table;
  const stated = timeInHeader(header);
  if (stated !== undefined) return assertTime(path, [stated], time);
  const named = heedsName ? timeInName(path) : undefined;
  if (named === undefined || agree(named, time)) return;
  throw new InputError(
    `${path} is named for τ = ${named} fm, but the first of --times is ${time}. ` +
      `Start --times with ${named} or, if the name is wrong, rename the file.`,
  );
}

/** For a file that gives τT^ττ at a time of 0. */
export function assertExpands(source: string, { isBox }: ReadOptions): void {
  if (!isBox) return;
  throw new InputError(
    `${source} holds τT^ττ, which a box cannot divide by a time of 0. Start --times later, as at 0.2.`,
  );
}

/** Divides a field that a file gives times τ, in place. A start at τ = 0 takes it as it is. */
export function divideByTime(
  source: string,
  field: Float64Array,
  options: ReadOptions,
): Float64Array {
  const { time } = options;
  if (time === 0) {
    assertExpands(source, options);
    return field;
  }
  for (let cell = 0; cell < field.length; cell++) field[cell] /= time;
  return field;
}

/** The values below which a quarter, a half and three quarters of the weight lie. */
function quartilesOf(samples: { value: number; weight: number }[]): number[] {
  samples.sort((a, b) => a.value - b.value);
  let sum = 0;
  const below = samples.map(({ weight }) => (sum += weight));
  return [0.25, 0.5, 0.75].map((share) => samples[below.findIndex((b) => b >= share * sum)].value);
}

/** π is traceless, so τ² π^ηη equals `transverse`, which is π^ττ − π^xx − π^yy. All are in GeV and fm. */
export function assertTraceTime(
  source: string,
  { e, transverse, piEtaEta }: Readonly<Record<'e' | 'transverse' | 'piEtaEta', Float64Array>>,
  time: number,
): void {
  const samples: { value: number; weight: number }[] = [];
  const stride = Math.ceil(e.length / MOST_SAMPLES);
  for (let cell = 0; cell < e.length; cell += stride) {
    const weight = Math.abs(transverse[cell]);
    if (!(weight > LEAST_SHEAR * e[cell]) || piEtaEta[cell] === 0) continue;
    samples.push({ value: transverse[cell] / piEtaEta[cell], weight });
  }
  if (samples.length === 0) return;
  const [low, own, high] = quartilesOf(samples).map(Math.sqrt);
  if (!(high < low * (1 + MOST_SCATTER))) return;
  if (time > low * (1 - TOLERANCE) && time < high * (1 + TOLERANCE)) return;
  const held = rounded(own);
  throw new InputError(
    `${source} holds the state at ${held} fm, where its π has no trace, but the first of --times is ${time}. ` +
      `Start --times with ${held}, or check that its last column is π^ηη in fm⁻⁶.`,
  );
}
