export { blendSingle as blend } from '../blend';
export { factorize, solveRays } from './implicit';
export { rateOfOneRay } from './one-ray';
export { rateOfRays } from './rays';
