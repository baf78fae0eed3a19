export { parseFormula } from './formula/formula.js';
export type { Formula } from './formula/formula.js';
export { surveyDistribution } from './formula/survey.js';
export type { Survey } from './formula/survey.js';
