import { InputError, type Random } from '@ektlab/base';
import { flavoursOf, gridFromNodes, type Grid } from '@ektlab/grids';
import { drawExpandingKurkelaZhu, drawKurkelaZhu, drawThermalGaussians } from './anisotropic.js';
import { drawPeakAndDip, drawPeaks, drawPerturbedThermal } from './isotropic.js';
import { drawMixture } from './mixtures.js';
import type { StateFamily, FamilyKind, FamilyOf } from './schema.js';
import { drawSpecies } from './species.js';

interface FamilyTraits<Family> {
  /** The symmetry that its states have on any grid; 'grid' if they take the grid's own. */
  readonly symmetry: Grid['symmetry'] | 'grid';
  /** Whether its samples are snapshots of evolutions, or the drawn states themselves. */
  readonly evolved: boolean;
  /** Gluons of any amplitude and in any frame. A state that is negative somewhere is drawn again. */
  draw(family: Family, grid: Grid, random: Random): Float64Array;
}

export const FAMILY_TRAITS: { readonly [Kind in FamilyKind]: FamilyTraits<FamilyOf<Kind>> } = {
  'peak-and-dip': { symmetry: 'isotropic', evolved: false, draw: drawPeakAndDip },
  peaks: { symmetry: 'isotropic', evolved: true, draw: drawPeaks },
  'perturbed-thermal': { symmetry: 'isotropic', evolved: true, draw: drawPerturbedThermal },
  'kurkela-zhu': { symmetry: 'none', evolved: true, draw: drawKurkelaZhu },
  'thermal-gaussians': { symmetry: 'none', evolved: false, draw: drawThermalGaussians },
  'expanding-kurkela-zhu': { symmetry: 'axial', evolved: true, draw: drawExpandingKurkelaZhu },
  mixtures: { symmetry: 'grid', evolved: true, draw: drawMixture },
};

const MOST_DRAWS = 300;

/** Refuses an anisotropic family on an isotropic grid, and quarks in a plasma that has none. */
export function assertFamilyFits({ kind, quarkShare }: StateFamily, grid: Grid): void {
  if (quarkShare?.[1] && flavoursOf(grid.plasma) === 0) {
    throw new InputError(
      `The family ${kind} has a quarkShare of up to ${quarkShare[1]}, but the plasma has no quarks. ` +
        'Set physics.nf, or leave out quarkShare.',
    );
  }
  const { symmetry } = FAMILY_TRAITS[kind];
  if (grid.symmetry === 'isotropic' && (symmetry === 'axial' || symmetry === 'none')) {
    throw new InputError(
      `The family ${kind} is anisotropic, but the grid ${grid.p.length} is isotropic. ` +
        'Use a grid such as 32x25x25, or leave the family out.',
    );
  }
}

/** `grid` without the angles that the family's states do not depend on. */
export function reducedGrid({ kind }: StateFamily, grid: Grid): Grid {
  const { symmetry } = FAMILY_TRAITS[kind];
  if (symmetry === 'none' || symmetry === 'grid') return grid;
  const { nodes } = grid;
  const cosTheta = symmetry === 'axial' ? nodes.cosTheta : [0];
  return gridFromNodes({ ...nodes, cosTheta, phiCount: 1 });
}

function drawPositive(family: StateFamily, grid: Grid, random: Random): Float64Array {
  const { draw }: FamilyTraits<StateFamily> = FAMILY_TRAITS[family.kind];
  for (let attempt = 0; attempt < MOST_DRAWS; attempt++) {
    const f = draw(family, grid, random);
    if (f.every((value) => value >= 0)) return f;
  }
  throw new InputError(
    `The family ${family.kind} gave a negative f in each of ${MOST_DRAWS} draws. ` +
      'Move its ranges towards smaller dips.',
  );
}

/** A random state of the family, in its rest frame and at unit temperature on `grid`. */
export function drawState(family: StateFamily, grid: Grid, random: Random): Float64Array {
  assertFamilyFits(family, grid);
  const form = (gluons: Grid): Float64Array => drawPositive(family, gluons, random);
  return drawSpecies(form, grid, random, family.quarkShare);
}
