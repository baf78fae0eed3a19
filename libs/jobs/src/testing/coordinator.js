// A coordinator for tests to kill. It prints the ids of the processes that run its endless job.
import * as jobs from '../../../../dist/node/lib/jobs.js';

const [outputFolder, url] = process.argv.slice(2);
const executor = url
  ? await jobs.createQueueExecutor({ url, version: '1.0.0', leaseSeconds: 3 })
  : jobs.createLocalExecutor({ worker: new URL('handlers.js', import.meta.url) });
await executor.run(
  { kind: 'spin', input: null },
  {
    outputFolder,
    onMessage: (ids) => void globalThis.setTimeout(console.log, 50, JSON.stringify(ids)),
  },
);
