// A model is refused outside its range, unless the request extrapolates.
import { InputError, rounded } from '@ektlab/base';
import type { Watch } from '@ektlab/evolution';
import type { Grid } from '@ektlab/grids';
import {
  boxFaults,
  createEquilibriumFinder,
  describeFaults,
  describeState,
  type Ensemble,
  type StateDescription,
} from '@ektlab/surrogates';
import { REMEDIES } from './remedies.js';
import type { StateRequest } from './request.js';

/** Refuses with these sentences, a fault and its remedy, or gives the warning if that is asked for. */
export function objectTo(objection: string, { extrapolate }: StateRequest): string {
  if (extrapolate)
    return `${objection} The result may be far off, and no error bar or band shows that.`;
  throw new InputError(`${objection} ${REMEDIES.extrapolate}, with an error that is not known.`);
}

/**
 * Objects, once, to an evolution that leaves the box of the ensemble's range. Collisions only make
 * a state's form more ordinary, so its distance from the data is judged at the start alone.
 */
export function watchRange(
  { manifest }: Ensemble,
  grid: Grid,
  object: (objection: string) => void,
): Watch {
  const findEquilibrium = createEquilibriumFinder(grid);
  let hasLeft = false;

  function onState(t: number, state: Partial<StateDescription>): void {
    const faults = hasLeft ? [] : boxFaults(manifest, state);
    if (faults.length === 0) return;
    hasLeft = true;
    const subject = `At t = ${rounded(t, 3)} the evolution goes`;
    object(`${describeFaults(faults, subject)} ${REMEDIES.earlierEnd}.`);
  }

  return {
    onState,
    // The range does not depend on the temperature, so a grid that has shrunk counts as the first.
    onStep({ t, f }) {
      const equilibrium = findEquilibrium(f);
      if (equilibrium) onState(t, describeState(grid, f, equilibrium));
    },
  };
}
