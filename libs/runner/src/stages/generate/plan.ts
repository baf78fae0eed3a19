import { InputError } from '@ektlab/base';
import type { ShardPlan } from '@ektlab/datasets';
import { EVENT_FIELDS, familyNamed, type OwnShardPlan } from '@ektlab/surrogates';
import { domainOf } from '../../schema/domain.js';
import type { Experiment } from '../../schema/experiment.js';

/** The shards that the solver is to make: labelled states, or what the family plans for itself. */
export interface DataPlan {
  readonly states: readonly ShardPlan[];
  readonly own: readonly OwnShardPlan[];
}

/** Refuses data that the experiment's family cannot learn from. */
export function planDataOf(experiment: Experiment): DataPlan {
  const { data, pairs, generates } = experiment;
  const family = familyNamed(experiment.model.family);
  if (family.ownData) {
    if (pairs.length > 0) {
      throw new InputError(
        `The ${family.name} family learns from whole evolutions, which it makes itself. Leave out pairs.`,
      );
    }
    return { states: [], own: family.ownData.plan(data, domainOf(experiment)) };
  }
  const events = EVENT_FIELDS.find((field) => data[field]);
  if (events) {
    throw new InputError(
      `The ${family.name} family does not learn from events. Leave out data.${events}, or set model.family to closure.`,
    );
  }
  return { states: generates ? family.planData(data, domainOf(experiment)) : [], own: [] };
}
