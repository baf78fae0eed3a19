import { createSolverCollisions } from '../solver/solver.js';
import { serveTransport } from './threads.js';

export default serveTransport(createSolverCollisions);
