export { blendSingle as blend } from '../blend';
export { factorize, solveRays } from './implicit';
export { rateOfRays } from './rate';
