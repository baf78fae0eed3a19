// The isotropic elastic kernel for two energy transfers at once, one in each lane. The equations
// are in src/elastic-isotropic/transitions.ts and weights.ts, and the tables in records.ts there.
export { blendDouble as blend } from '../blend';
export { deposit, join, occupy, toEntropic } from './ends';
export { select } from './layout';
export { scatter } from './partners';
