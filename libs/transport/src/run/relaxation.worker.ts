import { createRelaxation } from '../collisions/rta.js';
import { serveTransport } from './threads.js';

export default serveTransport(createRelaxation);
