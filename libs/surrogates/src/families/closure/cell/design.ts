// What a closure's networks see and give. A model stores its design, so a search can vary it.
import type { Plasma } from '@ektlab/grids';
import { CellInput, RayInput } from '../../../../assembly/closure/input-names.js';

export interface Design {
  /** Names from `CellInput` and `RayInput`. One that belongs to a species is as `quark.energy`. */
  readonly cellInputs: readonly string[];
  readonly rayInputs: readonly string[];
  /** The degrees l ≤ 4 that rays send to, ascending. */
  readonly bands: readonly number[];
  /** The rates see a G for p² that stays below 1 + this times the one for the energy. */
  readonly hardestSeen: number;
  /** The ray network sees a ray's G plus this. So its rates are not stiff on nearly empty rays. */
  readonly veil: number;
}

/** That of a model that stores none. */
export const FIRST_DESIGN: Design = {
  cellInputs: ['distance', 'hardness', 'width', 'narrowness', 'size2', 'size3', 'size4'],
  rayInputs: [
    'gluon.size',
    'gluon.hardness',
    'gluon.width',
    'place',
    'energy2',
    'hardness2',
    'width2',
  ],
  bands: [0, 1, 2, 3, 4],
  hardestSeen: 1.5,
  veil: 0,
};

/** An input's number in its enum, and the index of its species, which is 0 if it has none. */
export type Input = readonly [kind: number, species: number];

function inputsByName(
  names: Readonly<Record<number, string>>,
  firstOfSpecies: number,
  { species }: Plasma,
): Map<string, Input> {
  const inputs = new Map<string, Input>();
  for (let kind = 0; kind in names; kind++) {
    if (kind < firstOfSpecies) inputs.set(names[kind], [kind, 0]);
    else species.forEach(({ name }, at) => inputs.set(`${name}.${names[kind]}`, [kind, at]));
  }
  return inputs;
}

/** All that a design for this plasma may list. */
export function inputsOf(plasma: Plasma): Record<'cellInputs' | 'rayInputs', Map<string, Input>> {
  return {
    cellInputs: inputsByName(CellInput, CellInput.number, plasma),
    rayInputs: inputsByName(RayInput, RayInput.size, plasma),
  };
}
