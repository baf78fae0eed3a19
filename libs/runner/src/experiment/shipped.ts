import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { packageFile } from '@ektlab/base';

/** The experiments that come with ektlab: the path of each, by its name. */
export function shippedExperiments(): Map<string, string> {
  const folder = fileURLToPath(packageFile('experiments'));
  const files = readdirSync(folder).filter((file) => file.endsWith('.yaml'));
  return new Map(files.sort().map((file) => [basename(file, '.yaml'), join(folder, file)]));
}

/** All names, and no guess: experiments whose names are alike may differ in all else. */
export function listOfChoices(names: Iterable<string>): string {
  return `Use one of: ${Array.from(names, (name) => `"${name}"`).join(', ')}.`;
}
