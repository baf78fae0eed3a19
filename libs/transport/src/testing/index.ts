export { createPlainRelaxation } from '../collisions/testing/plain-relaxation.js';
export { differenceOf } from '../run/trial.js';
export { createShifter, pictureShape } from '../streaming/shifter.js';
export { createPlainShifter } from '../streaming/testing/plain-shift.js';
export * from './cases.js';
