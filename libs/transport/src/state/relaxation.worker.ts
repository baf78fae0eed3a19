import { createRelaxation } from '../collisions/rta.js';
import { serveTransport } from './phases.js';

export default serveTransport(createRelaxation);
