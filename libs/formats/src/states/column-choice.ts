import { InputError } from '@ektlab/base';
import { columnNamed, columnsInOrder, columnsNamed, type Column } from './columns.js';

/** Where the user says that each column is: at a position from 0, or under a name in the file. */
export type ColumnChoice = ReadonlyMap<Column, number | string>;

const FORMS =
  'List the columns in order, as in p,_,f, or pick them by number or name, as in p=1,f=3';

type Pick = readonly [Column, number | string];

function picksOf(items: readonly string[], refuse: (problem: string) => never): Pick[] {
  const placeOf = (text: string): number | string => {
    if (/^(0+|-\d+|)$/.test(text)) refuse(`"${text}" is no column, since they count from 1`);
    return /^\d+$/.test(text) ? Number(text) - 1 : text;
  };
  if (items.some((item) => item.includes('='))) {
    return items.map((item) => {
      const [, name, place] = /^(.*?)\s*=\s*(.*)$/.exec(item) ?? refuse(`"${item}" has no =`);
      const column =
        columnNamed(name) ?? refuse(`"${name}" is none of p, cos_theta, phi, f, f_q, t`);
      return [column, placeOf(place)];
    });
  }

  const listed = columnsNamed(items).flatMap((column, i): Pick[] => (column ? [[column, i]] : []));
  const isListed = (wanted: Column): boolean => listed.some(([column]) => column === wanted);
  // Without an f, a list of coordinates alone is the order of the axes in an HDF5 file.
  if (isListed('p') && (isListed('f') || listed.length === items.length)) return listed;

  // As in gnuplot's `using 1:3`.
  const order = columnsInOrder(items.length);
  if (order.length === 0) refuse('it does not name p and f');
  return order.map((column, i) => [column, placeOf(items[i])]);
}

/** Reads `p,_,f`, `p=1,f=3`, `f=gluons` or `1,3`, as one text or as a list of its items. */
export function parseColumnChoice(columns: string | readonly string[]): ColumnChoice {
  const refuse = (problem: string): never => {
    throw new InputError(`--columns is ${JSON.stringify(columns)}: ${problem}. ${FORMS}.`);
  };
  // The commas in `f(p, t)` separate nothing.
  const separator = /[,;]/.test(String(columns)) ? /[,;](?![^()]*\))/ : /[\s:]+/;
  const given = typeof columns === 'string' ? columns.trim().split(separator) : columns;
  const items = given.map((item) => item.trim());
  const picks = picksOf(items, refuse);
  picks.forEach(([column, place], i) => {
    for (const [otherColumn, otherPlace] of picks.slice(0, i)) {
      if (otherColumn === column) refuse(`it names ${column} twice`);
      if (otherPlace === place) refuse(`${otherColumn} and ${column} are the same column`);
    }
  });
  return new Map(picks);
}

/** The position of a name that the user typed. Letter case counts only where it tells two apart. */
export function indexOfName(names: readonly string[], typed: string): number {
  const loosely = (name: string): string => name.toLowerCase().replace(/[\s,;]/g, '');
  if (names.includes(typed)) return names.indexOf(typed);
  const whole = names.findIndex((name) => loosely(name) === loosely(typed));
  if (whole >= 0) return whole;
  return names.findIndex((name) => loosely(name).replace(/[([].*/, '') === loosely(typed));
}
