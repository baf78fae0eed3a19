import type { ComparedExperiment } from '@ektlab/workspace';
import type { ListedExperiment } from '../../src/protocol/resources.js';

export interface Picked extends ComparedExperiment {
  readonly listed: ListedExperiment;
}

/** One of the experiments on show, with the colour that it has in every chart. */
export interface Entry extends Picked {
  readonly color: string;
}
