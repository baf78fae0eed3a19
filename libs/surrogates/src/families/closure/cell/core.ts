import type { Closure, LinearClosure } from './closure.js';
import { programOf } from './program.js';
import { SimdCore } from './simd-core.js';

/** Collisions in one cell at a time. Without networks it can only take a cell to its rest frame. */
export class ClosureCore extends SimdCore {
  constructor(closure: Closure | LinearClosure) {
    super(programOf(closure));
  }
}
