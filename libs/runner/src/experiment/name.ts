import { basename } from 'node:path';

/**
 * The name that was given, or else the file's. macOS and some editors write an accent as a mark of
 * its own, which must name the same experiment as the composed letter.
 */
export function experimentName(given: unknown, path: string): unknown {
  const name = given ?? basename(path).replace(/\.ya?ml$/i, '');
  return typeof name === 'string' && /\p{M}/u.test(name) ? name.normalize('NFC') : name;
}
