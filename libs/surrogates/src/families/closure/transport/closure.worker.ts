import { serveTransport } from '@ektlab/transport';
import { createClosureCollisions } from './cells.js';

export default serveTransport(createClosureCollisions);
