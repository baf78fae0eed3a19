import { createSolverCollisions } from '../solver/solver.js';
import { serveTransport } from './pool.js';

export default serveTransport(createSolverCollisions);
