export { createPlainRelaxation } from '../collisions/testing/plain-relaxation.js';
export { largestDifference } from '../fields/statistics.js';
export { differenceOf } from '../plan/trial.js';
export { createShifter } from '../streaming/shifter.js';
export { createPlainShifter, wholeWindow } from '../streaming/testing/plain-shift.js';
export * from './bjorken.js';
export * from './cases.js';
export * from './slice-cases.js';
