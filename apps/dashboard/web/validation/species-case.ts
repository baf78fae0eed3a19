import { splitKey } from '@ektlab/grids/keys';
import type { ValidationCase } from '@ektlab/workspace';
import { isOfWholePlasma } from '../physics/quantities.js';
import type { ShownSpecies } from '../physics/species.js';

/** A case with the curves of one species, under their plain names, and those of the whole plasma. */
export function speciesCase(whole: ValidationCase, species: ShownSpecies): ValidationCase {
  const isShown = (key: string): boolean =>
    isOfWholePlasma(key) || splitKey(key).isQuarks === (species === 'quarks');
  function own<T>(record: Readonly<Record<string, T>> = {}): Record<string, T> {
    const entries = Object.entries(record).filter(([key]) => isShown(key));
    return Object.fromEntries(entries.map(([key, value]) => [splitKey(key).name, value]));
  }
  return {
    ...whole,
    moments: own(whole.moments),
    profiles: whole.profiles
      .filter(({ quantity }) => isShown(quantity))
      .map((profile) => ({ ...profile, quantity: splitKey(profile.quantity).name })),
    failures: whole.failures.map((failure) => ({ ...failure, moments: own(failure.moments) })),
  };
}
