import { serveTransport } from '@ektlab/transport';
import { createClosureCollisions } from './collisions.js';

export default serveTransport(createClosureCollisions);
