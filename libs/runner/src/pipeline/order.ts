import type { StageName } from '@ektlab/workspace';
import type { Stage } from '../run/stage.js';
import { ensembleStage } from '../stages/ensemble/step.js';
import { generateStage } from '../stages/generate/step.js';
import { refineStage } from '../stages/refine/step.js';
import { searchStage } from '../stages/search/step.js';
import { validateStage } from '../stages/validate/step.js';

export const STAGES: readonly Stage<StageName>[] = [
  generateStage,
  searchStage,
  ensembleStage,
  refineStage,
  validateStage,
];
