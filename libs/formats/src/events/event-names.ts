import { basename, dirname, resolve } from 'node:path';
import { group } from 'd3-array';

const ENDINGS = /(\.(kompost|music)(?=\.))?(\.(dat|txt|csv|tsv|ipgt|h5|hdf5?))?(\.gz)?$/i;

function safe(text: string): string {
  return text.replace(/[\p{Cc}/\\:*?"<>|]/gu, '_').replace(/^\.+/, '') || 'event';
}

/** TRENTo's `7.dat` is `event_7`, as in its HDF5 files. */
export function nameOfFile(path: string): string {
  const stem = basename(path).replace(ENDINGS, '');
  return /^\d+$/.test(stem) ? `event_${Number(stem)}` : safe(stem);
}

/** Equal names are told apart by their file, failing that its folder, and failing that their place. */
export function distinctNames(events: readonly { name: string; path: string }[]): string[] {
  const prefixes: ((path: string, place: number) => string)[] = [
    (path) => nameOfFile(path),
    (path) => safe(basename(dirname(resolve(path)))),
    (_, place) => String(place),
  ];
  let names = events.map(({ name }) => name);
  for (const prefixOf of prefixes) {
    // Some disks ignore letter case.
    const alike = group(names, (name) => name.toLowerCase());
    names = names.map((name, place) => {
      const prefix = prefixOf(events[place].path, place);
      const isAlone = alike.get(name.toLowerCase())?.length === 1;
      return isAlone || prefix === name ? name : `${prefix}-${name}`;
    });
  }
  return names;
}
