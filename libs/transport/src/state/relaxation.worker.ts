import { createRelaxation } from '../collisions/rta.js';
import { serveTransport } from './pool.js';

export default serveTransport(createRelaxation);
