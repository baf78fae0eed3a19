export {
  calibratedBand,
  fitCalibration,
  LEAST_COVERAGE,
  LEAST_STATES,
  type Calibration,
  type CalibrationPoint,
} from './ensemble/calibration.js';
export { disagreement } from './ensemble/disagreement.js';
export { loadEnsemble, loadOptions, type Ensemble } from './ensemble/ensemble.js';
export {
  compareEventBars,
  fitEventBars,
  meanOfMembers,
  uncalibratedObservables,
} from './ensemble/event-bars.js';
export type { ComparedEvent, EventSeries } from './ensemble/event-bars.js';
export {
  closureFor,
  hasEnsemble,
  locateEnsemble,
  PRETRAINED,
  pretrainedFolder,
  trainingCommand,
} from './ensemble/folder.js';
export { MANIFEST_VERSION, readManifest, type EnsembleManifest } from './ensemble/manifest.js';
export { runWarnings, type Card, type Outcome } from './ensemble/outcome.js';
export { saveEnsemble, updateEnsemble, type EnsembleContents } from './ensemble/save-ensemble.js';
export { boxFaults, describeFaults } from './ensemble/range-faults.js';
export { spreadWarnings } from './ensemble/warnings.js';
export { exportOnnx } from './export/export-onnx.js';
export { usualCoupling } from './families/closure/data/couplings.js';
export {
  assertFamilyTakes,
  DEFAULT_FAMILY,
  FAMILIES,
  familyNamed,
  inCellsOf,
  ownDataOf,
  familyNameSchema,
  reducedMoments,
  registerFamily,
} from './families/registry.js';
export type { InCells, ReducedFamily, Sketch, StateLearning } from './family/definition.js';
export type { DrawnEvent, OwnData, OwnSample, OwnShardPlan, OwnStart } from './family/own-data.js';
export type { EventCandidate, EvolvedBySolver, JudgedEvent, Score } from './family/assessment.js';
export {
  cellErrors,
  eventErrors,
  lookOf,
  type EventErrors,
  type EventLook,
} from './family/event-errors.js';
export { heldMoments } from './family/held-moments.js';
export {
  atCoupling,
  servesCoupling,
  TARGETS,
  trainingRemedy,
  type CellRange,
  type FamilyName,
  type Model,
  type Target,
} from './family/model.js';
export { fitModel, specOf, type ModelOptions } from './family/training.js';
export {
  assertSettingsFit,
  modelConfigurationOf,
  modelConfigurationSchema,
  type ModelConfiguration,
} from './member/configuration.js';
export { gridFamilyOf, loadMember, readMember, type MemberFiles } from './member/member.js';
export { loadModel, saveModel } from './member/model-file.js';
export { assertModelSize, trainModel } from './member/train-model.js';
export { describeState, QUARK_DESCRIPTORS, type StateDescription } from './state/descriptors.js';
export { createEquilibriumFinder } from './state/final-equilibrium.js';
export { isWithinLimits, rangeLimitsSchema } from './state/range-limits.js';
export { novelty, stateDistance, THERMAL_RANGE } from './state/training-range.js';
export { EVENT_FIELDS } from './family/own-data.js';
