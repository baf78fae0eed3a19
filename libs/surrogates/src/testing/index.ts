export { relativeDistance, untrainedModel } from './untrained.js';
export { ClosureCore } from '../families/closure/cell/core.js';
export { closureOf } from '../families/closure/cell/model.js';
export { saveRandomClosure } from '../families/closure/testing/random-ensemble.js';
export { cellOf, RAYS, SPHERE } from '../families/closure/testing/random-closure.js';
export { squaredRateNorm } from '../state/rate-norm.js';
export { createSurrogate } from '../member/member.js';
export { EVENT_TOLERANCES } from '../family/event-errors.js';
export { solveEvent } from '../families/closure/data/solve-event.js';
