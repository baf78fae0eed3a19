import { createSolverCollisions } from '../solver/solver.js';
import { serveTransport } from './phases.js';

export default serveTransport(createSolverCollisions);
