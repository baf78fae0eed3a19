import { InputError, rounded } from '@ektlab/base';
import { compileFormula } from '@ektlab/io';
import { sampleOnLattice, type Lattice } from '@ektlab/transport';
import type { NamedEvent } from './event.js';

/** The event whose T^ττ, in GeV/fm³, is a formula in x and y. */
export function formulaEvent(formula: string, lattice: Lattice): NamedEvent {
  const { values, evaluate } = compileFormula(formula, ['x', 'y', 'r', 'phi']);
  const energy = sampleOnLattice(lattice, (x, y) => {
    values.set([x, y, Math.hypot(x, y), Math.atan2(y, x)]);
    const value = evaluate();
    if (value >= 0 && value < Infinity) return value;
    throw new InputError(
      `--energy is ${rounded(value, 6)} at x = ${rounded(x, 6)}, y = ${rounded(y, 6)}. ` +
        'Give a formula that is finite and not negative, as max(0, …) is.',
    );
  });
  if (!energy.some(Boolean)) {
    throw new InputError('--energy is zero in every cell. Check the formula, --size and --cells.');
  }
  const reading = { format: 'a formula', step: '--size and --cells', units: 'T^ττ in GeV/fm³' };
  const source = `--energy "${formula}"`;
  return { name: 'formula', source, lattice, energy, reading, warnings: [] };
}
