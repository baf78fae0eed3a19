import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { SHIPPED_EXPERIMENTS } from '../package-files.js';

/** The experiments that come with ektlab: the path of each, by its name. */
export function shippedExperiments(): Map<string, string> {
  const files = readdirSync(SHIPPED_EXPERIMENTS).filter((file) => file.endsWith('.yaml'));
  return new Map(
    files
      .sort()
      .map((file) => [
        file.replace(/\.yaml$/, ''),
        fileURLToPath(new URL(file, SHIPPED_EXPERIMENTS)),
      ]),
  );
}
