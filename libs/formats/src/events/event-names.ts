import { basename, dirname, resolve } from 'node:path';

const ENDINGS = /(\.(kompost|music)(?=\.))?(\.(dat|txt|csv|tsv|ipgt|h5|hdf5?))?(\.gz)?$/i;

function safe(text: string): string {
  return text.replace(/[\p{Cc}/\\:*?"<>|]/gu, '_').replace(/^\.+/, '') || 'event';
}

/** TRENTo's `7.dat` is `event_7`, as in its HDF5 files. */
export function nameOfFile(path: string): string {
  const stem = basename(path).replace(ENDINGS, '');
  return /^\d+$/.test(stem) ? `event_${Number(stem)}` : safe(stem);
}

/** Some disks ignore letter case. */
function repeatedIn(names: readonly string[]): (name: string) => boolean {
  const counts = new Map<string, number>();
  for (const name of names.map((one) => one.toLowerCase())) {
    counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  return (name) => (counts.get(name.toLowerCase()) ?? 0) > 1;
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
    const isRepeated = repeatedIn(names);
    names = names.map((name, place) => {
      const prefix = prefixOf(events[place].path, place);
      return isRepeated(name) && prefix !== name ? `${prefix}-${name}` : name;
    });
  }
  return names;
}
