import { EVENT_HANDLERS } from '@ektlab/events';
import type { JobHandlers } from '@ektlab/jobs';
import { refusedProgramJob } from '../programs/job.js';
import type { Stage } from '../run/stage.js';
import { ensembleStage } from '../stages/ensemble/step.js';
import { generateStage } from '../stages/generate/step.js';
import { refineStage } from '../stages/refine/step.js';
import { searchStage } from '../stages/search/step.js';
import { validateStage } from '../stages/validate/step.js';

export const STAGES: readonly Stage[] = [
  generateStage,
  searchStage,
  ensembleStage,
  refineStage,
  validateStage,
];

const kinds = [...STAGES.flatMap(({ jobs }) => jobs), refusedProgramJob];

/** Every kind of job that a worker serves. */
export const HANDLERS: JobHandlers = {
  ...EVENT_HANDLERS,
  ...Object.fromEntries(kinds.map(({ name, perform }) => [name, perform])),
};
