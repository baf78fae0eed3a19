import { readFileSync, statSync } from 'node:fs';
import { InputError } from '@ektlab/base';
import { decodeText } from '@ektlab/io';
import { z } from 'zod';

const MOST_BYTES = 256 * 1024;

export function isFile(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
}

/** The text of a YAML file, which `source` names in messages. */
export function readSettingsFile(path: string, source: string): string {
  const { size } = statSync(path);
  if (size > MOST_BYTES) {
    throw new InputError(
      `${source} has ${size} bytes. Give a YAML experiment of at most ${MOST_BYTES}.`,
    );
  }
  return decodeText(readFileSync(path), source);
}

/** What `loadExperiment` and `loadTuning` take. */
export const loadArguments = z.object({
  source: z.string("Give a file's path"),
  set: z.array(z.string(), "Give a list such as ['search.trials=3']"),
});
