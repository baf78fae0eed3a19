import type { LabelledStates, Physics } from '@ektlab/kernels';
import { fitNetwork, hyperparametersSchema, nonzeroCount } from '@ektlab/networks';
import type { EpochRecord, Hyperparameters, NetworkSpec, TrainingOptions } from '@ektlab/networks';
import type { FamilyName, Model, NetworkShape, Target } from './model.js';

/** What any training of a model is told. */
export interface Training<Data = unknown> extends Pick<
  TrainingOptions,
  'epochs' | 'seed' | 'engine' | 'checkpoint' | 'signal' | 'onEpoch'
> {
  readonly family: FamilyName;
  readonly target: Target;
  /** Those of every network, and the family's own settings. */
  readonly hyperparameters: Partial<Hyperparameters> & Readonly<Record<string, unknown>>;
  /** A model to train further. It brings its grid, scales and layers. */
  readonly initial?: Model;
  readonly train: Data;
  readonly validation: Data;
}

/** The first set gives the model its grid. A structured model takes the others on any grid. */
export type ModelOptions = Training<LabelledStates | readonly LabelledStates[]>;

/** `ModelOptions` once checked: no set is empty, and all have the same physics. */
export type FamilyTraining = Training<readonly LabelledStates[]> & { readonly physics: Physics };

/** A model with its loss and the record of its epochs. */
export interface TrainedModel {
  readonly model: Model;
  /** The mean squared error of p³ ∂f/∂t relative to each state's own; alike for all families. */
  readonly validationLoss: number;
  readonly bestEpoch: number;
  /** The weights that pruning has left. */
  readonly weightCount: number;
  readonly records: readonly EpochRecord[];
  /** Whether `onEpoch` ended the training early. */
  readonly stopped: boolean;
}

/** What a family teaches its network, and how it judges it. */
interface Lesson extends Pick<
  TrainingOptions,
  'spec' | 'rows' | 'grouping' | 'furtherGradient' | 'validate' | 'measureOnTraining' | 'initial'
> {
  /** The rest of the model. It is asked for last, as the range is gathered while rows are read. */
  describe(): Omit<Model, 'family' | 'target' | 'network'>;
}

/** The hyperparameters of every network, with their defaults, and without a family's settings. */
export function hyperparametersOf({ hyperparameters }: Training): Hyperparameters {
  return hyperparametersSchema.strip().parse(hyperparameters);
}

/** The initial model's layers, or else those of the hyperparameters. */
export function specOf(training: Training, shape: NetworkShape): NetworkSpec {
  const { hidden, activation } = hyperparametersOf(training);
  return training.initial?.network.spec ?? { ...shape, hidden, activation };
}

export async function fitModel(training: Training, lesson: Lesson): Promise<TrainedModel> {
  const { family, target, initial } = training;
  // The layers are those of the spec, and a checkpoint's fingerprint has them only there.
  const steps = hyperparametersSchema.omit({ hidden: true, activation: true }).strip();
  const { network, epoch, ...result } = await fitNetwork({
    ...training,
    hyperparameters: steps.parse(training.hyperparameters),
    initial: initial?.network,
    ...lesson,
  });
  return {
    ...result,
    model: { family, target, ...lesson.describe(), network },
    bestEpoch: epoch,
    weightCount: nonzeroCount(network.weights),
  };
}
