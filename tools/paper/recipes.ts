// What is compared.
import { TARGETS, type ModelOptions, type Target } from '@ektlab/surrogates';
import type { StudyName } from './studies.js';

export interface Recipe extends Pick<ModelOptions, 'family' | 'hyperparameters'> {
  readonly label: string;
  readonly targets: readonly Target[];
}

export interface Comparison {
  readonly study: StudyName;
  /** The processor time that each recipe trains for, over all its kernels. */
  readonly seconds: number;
  readonly recipes: readonly Recipe[];
}

type Settings = ModelOptions['hyperparameters'];

/** The recipe as printed, and then each improvement on top of those before it. */
function ladder(printed: Settings, { components, displacement, ...shared }: Settings): Recipe[] {
  const steps: [string, Settings][] = [
    ['+ components', { components }],
    ['+ relative loss', { loss: 'relative' }],
    ['+ displacement', { displacement }],
    ['+ anchored', { anchored: true }],
  ];
  const improved = steps.map(([label], k) => ({
    label,
    hyperparameters: Object.assign({}, shared, ...steps.slice(0, k + 1).map(([, more]) => more)),
  }));
  return [{ label: 'As printed', hyperparameters: printed }, ...improved].map((recipe) => ({
    family: 'paper',
    targets: TARGETS,
    ...recipe,
  }));
}

const SMALL = { hidden: [192, 192], learningRate: 2e-3 };

export const ISOTROPIC: Comparison = {
  study: 'paper-isotropic',
  seconds: 30,
  recipes: ladder(SMALL, { ...SMALL, components: 28, displacement: 0.02 }),
};

export const PRINTED_3D: Settings = { hidden: [192, 192], batchSize: 64, learningRate: 2e-3 };

const RAYS: Pick<Recipe, 'family' | 'hyperparameters'> = {
  family: 'structured',
  hyperparameters: { hidden: [128, 128], activation: 'silu', batchSize: 512, learningRate: 4e-3 },
};

export const ANISOTROPIC: Comparison = {
  study: 'families',
  seconds: 70,
  recipes: [
    ...ladder(
      { ...PRINTED_3D, pruning: 'cubic', sparsity: 0.8 },
      { ...SMALL, batchSize: 64, components: 112, displacement: 0.05 },
    ),
    { label: '`structured`', ...RAYS, targets: ['elastic'] },
  ],
};
