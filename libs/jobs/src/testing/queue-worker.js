// A queue worker for tests and the benchmark. Its options come as JSON.
import { runQueueWorker } from '../../../../dist/node/lib/jobs.js';

const controller = new globalThis.AbortController();
process.on('SIGTERM', () => controller.abort());
await runQueueWorker({
  worker: new URL('handlers.js', import.meta.url),
  signal: controller.signal,
  ...JSON.parse(process.argv[2]),
});
