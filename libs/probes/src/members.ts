import { mapValues } from '@ektlab/base';
import { jackknife } from '@ektlab/evolution';
import type { Spectra } from './spectra.js';

/** A number, or lists of them to any depth. */
type Nested = number | readonly Nested[];
type Table = Readonly<Record<string, Nested>>;

/** The mean of the members' `values`, with the jackknife error of their `scattered` added in quadrature. */
function meanOf(values: readonly Nested[], scattered?: readonly Nested[]): Nested {
  if (typeof values[0] === 'number') {
    const { mean } = jackknife(values as number[]);
    return scattered ? Math.hypot(mean, jackknife(scattered as number[]).error) : mean;
  }
  const itemsAt = (lists: readonly Nested[], at: number): Nested[] =>
    lists.map((list) => (list as Nested[])[at]);
  return values[0].map((_, at) => meanOf(itemsAt(values, at), scattered && itemsAt(scattered, at)));
}

/** The members draw the same random numbers, so their Monte Carlo error stays, and their jackknife is added to it. */
export function meanOfSpectra<Own extends Spectra<unknown>>(members: readonly Own[]): Own {
  const probes = (['photons', 'dileptons'] as const).flatMap((probe) => {
    const tables = members.map((member) => member[probe] as Table);
    if (!tables[0]) return [];
    const column = (name: string): Nested[] => tables.map((table) => table[name]);
    const mean = mapValues(tables[0], (_: Nested, name: string) => {
      const errorOf = name === 'error' ? 'yield' : /^(.+)Error$/.exec(name)?.[1];
      return meanOf(column(name), errorOf === undefined ? undefined : column(errorOf));
    });
    return [[probe, mean]];
  });
  return Object.fromEntries(probes);
}
