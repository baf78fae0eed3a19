import { setFlagsFromString } from 'node:v8';

/** The flag is that of Node 20's V8. Another might not know it, and would print an error. */
let isPending = process.versions.v8.startsWith('11.3.');

/**
 * Has V8 optimise only the functions that have run 15 times as long as it would ask. While a short
 * run fills every core, compiling the others takes a tenth of its time and gains nothing. Call it
 * once the threads have started, since after a change of flags Node no longer uses its cached code.
 */
export function compileSparingly(): void {
  if (isPending) setFlagsFromString('--interrupt-budget=1000000');
  isPending = false;
}
