// The names of the two species' quantities. It imports nothing, so that a browser can load it.

/** What the quarks' quantity is called where one record holds both species'. The gluons' has the plain name. */
export function quarkKey(name: string): string {
  return `quarks.${name}`;
}

/** The plain name in a key, and whether the key is the quarks'. */
export function splitKey(key: string): { name: string; isQuarks: boolean } {
  const prefix = quarkKey('');
  const isQuarks = key.startsWith(prefix);
  return { name: isQuarks ? key.slice(prefix.length) : key, isQuarks };
}
