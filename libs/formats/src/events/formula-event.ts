import { InputError, rounded } from '@ektlab/base';
import { compileFormula } from '@ektlab/io';
import { hasSlices, sampleOnLattice, type Lattice } from '@ektlab/transport';
import type { NamedEvent } from './event.js';

/** The event whose T^ττ, in GeV/fm³, is a formula in x, y and, on slices, eta. A box may call that z. */
export function formulaEvent(formula: string, lattice: Lattice, isBox = false): NamedEvent {
  const alongBeam = isBox ? ['eta', 'z'] : ['eta'];
  const { variables, values, evaluate } = compileFormula(formula, [
    'x',
    'y',
    'r',
    'phi',
    ...alongBeam,
  ]);
  const named = alongBeam.find((name) => variables.has(name));
  if (named && !hasSlices(lattice)) {
    throw new InputError(
      `--energy depends on ${named}, but the event has no slices. Add them, as in --slices 41 --eta-size 10.25.`,
    );
  }
  const energy = sampleOnLattice(lattice, (x, y, eta = 0) => {
    values.set([x, y, Math.hypot(x, y), Math.atan2(y, x), eta]);
    if (isBox) values[5] = eta;
    const value = evaluate();
    if (value >= 0 && value < Infinity) return value;
    const slice = named ? `, ${named} = ${rounded(eta, 6)}` : '';
    throw new InputError(
      `--energy is ${rounded(value, 6)} at x = ${rounded(x, 6)}, y = ${rounded(y, 6)}${slice}. ` +
        'Give a formula that is finite and not negative, as max(0, …) is.',
    );
  });
  if (!energy.some(Boolean)) {
    throw new InputError('--energy is zero in every cell. Check the formula, --size and --cells.');
  }
  const slices = hasSlices(lattice) ? 'from --eta-size and --slices' : undefined;
  const reading = {
    format: 'a formula',
    step: '--size and --cells',
    slices,
    units: 'T^ττ in GeV/fm³',
  };
  const source = `--energy "${formula}"`;
  return { name: 'formula', source, lattice, energy, reading, warnings: [] };
}
