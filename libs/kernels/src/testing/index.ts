export { describeKernelContract } from './contract.js';
export {
  cartesian,
  compareWithPlain,
  COMPARISONS,
  lopsided,
  squeezed,
  stateOf,
} from '../elastic-anisotropic/testing/cases.js';
export { createIsotropicElastic } from '../elastic-isotropic/isotropic-elastic.js';
export { plainIsotropicElastic } from '../elastic-isotropic/testing/plain-elastic.js';
export { plainInelastic } from '../inelastic/testing/plain-inelastic.js';
export { solverOf } from '../solver.js';
export { relaxation } from './relaxation.js';
export { distance } from './distance.js';
