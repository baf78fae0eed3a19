import type { LabelledStates, Physics } from '@ektlab/kernels';
import { fitNetwork, hyperparametersSchema, nonzeroCount } from '@ektlab/networks';
import type { Course, EpochRecord, Hyperparameters, NetworkSpec } from '@ektlab/networks';
import type { TrainingOptions, TrainingResult } from '@ektlab/networks';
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

type Description = Omit<Model, 'family' | 'target' | 'network'>;

/** What a family teaches its network, and how it judges it. */
interface Lesson extends Pick<TrainingOptions, 'spec' | 'rows' | 'validate' | 'measureOnTraining'> {
  /** The rest of the model. It is asked for last, as the range is gathered while rows are read. */
  describe(): Description;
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

/** What a training says of its own course. The layers are those of the spec, and a checkpoint's fingerprint has them only there. */
export function courseOf(training: Training): Omit<Course, 'spec' | 'validate'> {
  const steps = hyperparametersSchema.omit({ hidden: true, activation: true }).strip();
  const hyperparameters = steps.parse(training.hyperparameters);
  return { ...training, hyperparameters, initial: training.initial?.network };
}

export function trainedModel(
  { family, target }: Training,
  { network, epoch, ...result }: TrainingResult,
  description: Description,
): TrainedModel {
  return {
    ...result,
    model: { family, target, ...description, network },
    bestEpoch: epoch,
    weightCount: nonzeroCount(network.weights),
  };
}

export async function fitModel(training: Training, lesson: Lesson): Promise<TrainedModel> {
  const result = await fitNetwork({ ...courseOf(training), ...lesson });
  return trainedModel(training, result, lesson.describe());
}
