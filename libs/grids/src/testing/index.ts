export { QUARK, twoSpeciesGrid } from './two-species.js';
