import { InputError } from '@ektlab/base';
import {
  isTuned,
  searchNumbered,
  shardsOfSearch,
  type StoredShard,
  type Workspace,
} from '@ektlab/workspace';
import { shardNames, type TrainInput } from '../training/job.js';
import { memberInput } from '../training/member-training.js';

export interface RetrainRequest {
  readonly experiment: string;
  /** One member for each. A number that repeats gets another seed. */
  readonly trials: readonly number[];
  /** Where the inelastic kernel is learned too, its trials. By default those of the same numbers. */
  readonly inelasticTrials?: readonly number[];
  /** The number of a search that was set apart. By default it is the current one. */
  readonly search?: number;
  /** By default, the experiment's `ensemble.epochs`. */
  readonly epochs?: number;
}

export interface PlannedNetwork {
  readonly trial: number;
  readonly input: TrainInput;
}

export interface RetrainPlan {
  readonly name: string;
  readonly shards: readonly StoredShard[];
  /** By kernel, and then by member. */
  readonly networks: readonly PlannedNetwork[];
}

/** The trainings that the ensemble stage would run for these trials, with the same seeds. */
export function planRetraining(workspace: Workspace, request: RetrainRequest): RetrainPlan {
  const { name, config } = workspace.experiment(request.experiment);
  if (isTuned(config)) {
    throw new InputError(`"${name}" tunes a program of your own, and has no networks to train.`);
  }
  const studies = searchNumbered(workspace, name, request.search);
  if (studies.length === 0) {
    throw new InputError(`"${name}" has no trials yet. Run it as far as the search stage.`);
  }
  if (request.inelasticTrials && studies.length === 1) {
    throw new InputError(
      `"${name}" does not learn the inelastic kernel. Leave out --inelastic-trial.`,
    );
  }
  const { trials, inelasticTrials = trials } = request;
  if (inelasticTrials.length !== trials.length) {
    throw new InputError(
      `--trial has ${trials.length} numbers and --inelastic-trial ${inelasticTrials.length}. Give one of each for every member.`,
    );
  }
  const { ensemble, model } = Object(config);
  const { epochs = ensemble.epochs } = request;
  const shards = shardsOfSearch(workspace.store, studies[0]);

  const networks = studies.flatMap((study) => {
    const records = workspace.store.trials(study.id);
    const numbers = study.name === 'inelastic' ? inelasticTrials : trials;
    return numbers.map((trial, member): PlannedNetwork => {
      const source = records.find(({ number }) => number === trial);
      if (!source) {
        const remedy = records.length
          ? `Choose from 0 to ${records.length - 1}.`
          : 'It has none yet.';
        throw new InputError(
          `The ${study.name} kernel of "${name}" has no trial ${trial}. ${remedy}`,
        );
      }
      const repeat = numbers.slice(0, member).filter((number) => number === trial).length;
      const input = memberInput(study, source, { repeat, epochs });
      return { trial, input: { ...input, engine: model.engine, ...shardNames([shards]) } };
    });
  });
  return { name, shards, networks };
}
