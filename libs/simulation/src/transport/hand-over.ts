// From --eos and --match to the hand-over that they call for.
import { existsSync } from 'node:fs';
import { InputError, percent, rounded } from '@ektlab/base';
import { isAtZero, matched, readEquationOfState, type EventResult } from '@ektlab/formats';
import { plasmaOf } from '@ektlab/grids';
import { hotQcd, type EquationOfState, type HandOver } from '@ektlab/transport';
import { sum } from 'd3-array';
import type { TransportSettings } from './settings.js';

/** A smaller share of the energy above a table's end is not worth a warning. */
const NOTABLE_SHARE = 0.01;

/** The file that --eos names, if it is none of the names that are built in. */
export function eosFileOf({ eos }: Pick<TransportSettings, 'eos'>): string | undefined {
  return /^(conformal|hotqcd)$/i.test(eos ?? 'conformal') ? undefined : eos;
}

async function loadEos(
  settings: TransportSettings,
): Promise<{ table?: EquationOfState; digest?: string }> {
  const path = eosFileOf(settings);
  if (path === undefined)
    return settings.eos?.toLowerCase() === 'hotqcd' ? { table: hotQcd() } : {};
  if (existsSync(path)) return readEquationOfState(path);
  throw new InputError(
    `--eos is "${path}", and there is no such file. Give conformal, hotqcd, or the path of a table.`,
  );
}

/** Nothing, unless one of the two options is given. `eosDigest` tells one file's content from another's. */
export async function loadHandOver(
  settings: TransportSettings,
): Promise<{ handOver?: HandOver; eosDigest?: string }> {
  if (settings.eos === undefined && settings.match === undefined) return {};
  const { nf = 0, match = 'energy' } = settings;
  const { table, digest } = await loadEos(settings);
  return { handOver: { plasma: plasmaOf(nf), eos: table, match }, eosDigest: digest };
}

/** Of a last frame that is hotter than the table of its equation of state. */
export function beyondTableWarnings(
  result: Pick<EventResult, 'settings' | 'handOver' | 'frames'>,
): string[] {
  const { handOver, frames } = result;
  const last = frames[frames.length - 1];
  if (!handOver?.eos || isAtZero(result, last.time)) return [];
  const end = Math.exp(handOver.eos.e[handOver.eos.e.length - 1]);
  const { e } = matched(result, last);
  const share = sum(e.filter((own) => own > end)) / sum(e);
  if (!(share > NOTABLE_SHARE)) return [];
  return [
    `The equation of state ends at e = ${rounded(end, 3)} GeV/fm³, but ${percent(share)} of the energy is in denser cells at the last time. ` +
      'It was continued with a constant P/e. Give a table that reaches further.',
  ];
}
