// The solver's side of a comparison takes minutes, so it is kept in references/. It is made again
// when its inputs or the solver's revision change, or when its file is deleted.
import { existsSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { makeFolder, rounded, writeAtomically } from '@ektlab/base';
import { fingerprintOf, revisionsOf } from '@ektlab/workspace';

const DIGITS = 6;

/** `inputs` are all that `solve` was asked for, as plain data. */
export async function solverReference<Value>(
  name: string,
  inputs: unknown,
  solve: () => Promise<Value>,
): Promise<Value> {
  const path = fileURLToPath(new URL(`references/${name}.json`, import.meta.url));
  const fingerprint = fingerprintOf([inputs, revisionsOf(['solver', 'steppers', 'transport'])]);
  const read = (): { fingerprint: string; value: Value } => JSON.parse(readFileSync(path, 'utf8'));
  if (!existsSync(path) || read().fingerprint !== fingerprint) {
    console.log(`The solver is making the reference ${name}.`);
    const text = JSON.stringify({ fingerprint, value: await solve() }, (_, own) =>
      typeof own === 'number' ? rounded(own, DIGITS) : own,
    );
    makeFolder(dirname(path));
    await writeAtomically(path, `${text}\n`);
  }
  return read().value;
}
