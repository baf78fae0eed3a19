import { InputError } from '@ektlab/base';
import { assertSound } from '@ektlab/transport';
import type { EventOutput } from './file-format.js';
import { FORMATS, type EventFormat } from './formats.js';
import type { EventResult, ResultOutline } from './result.js';

const OUTPUTS = FORMATS.flatMap(({ output }) => output ?? []);

/** How the files of a batch end. */
export const FORMAT_ENDINGS = Object.fromEntries(
  OUTPUTS.map(({ name, ending }) => [name, ending]),
) as Readonly<Record<EventFormat, string>>;

function outputOf(format: EventFormat): EventOutput {
  const output = OUTPUTS.find(({ name }) => name === format);
  if (output) return output;
  const known = Object.keys(FORMAT_ENDINGS).join(', ');
  throw new InputError(`The format "${format}" is not known. Use one of ${known}.`);
}

/** Refuses what could not be written, so that no long run is lost to it. */
export function assertFormat(format: EventFormat, outline: ResultOutline): void {
  outputOf(format).assertWritable?.(outline);
}

/** Writes an evolved event, whole or not at all. Text is gzipped if `path` ends in .gz. */
export async function writeEvent(
  path: string,
  result: EventResult,
  format: EventFormat = 'h5',
): Promise<void> {
  assertFormat(format, { ...result, geometry: result.settings.geometry });
  result.frames.forEach(assertSound);
  await outputOf(format).write(path, result);
}
