// Whether streaming from shards needs more memory for 100,000 samples than for 1,000.
//
// One shard of 50 samples on 32×25×25 is written, and linked under as many names as the dataset
// needs, so that the disk holds 16 MB and not 32 GB. A fresh process opens them all, reads the
// same number of batches from places spread over the whole dataset, and reports its peak memory.
// Reading speed is compared with plain `readFileSync` of the same shard; both come from the cache.
import { execFileSync } from 'node:child_process';
import { copyFileSync, linkSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { openShards } from '@ektlab/datasets';
import { writeShard } from '@ektlab/datasets/testing';
import { createGrid, thermalState } from '@ektlab/grids';
import { DEFAULT_PHYSICS } from '@ektlab/kernels';
import { scratchFolder } from '../scratch.js';
import { medianSeconds, report } from './report.js';

const PER_SHARD = 50;
const BATCH = 8;
const BATCHES = 1000;
/** Below what any common file system allows. */
const LINKS_PER_FILE = 1000;

const STREAM = `
  const [library, folder, count] = process.argv.slice(1);
  const { openShards } = await import(library);
  const shards = await openShards(Array.from({ length: count }, (_, k) => folder + '/' + k + '.h5'));
  for (let batch = 0; batch < ${BATCHES}; batch++) {
    const start = Math.floor(((batch * 0.618034) % 1) * (shards.count - ${BATCH}));
    shards.read(start, start + ${BATCH});
  }
  console.log(process.resourceUsage().maxRSS / 1024);
`;

function peakMegabytes(folder: string, samples: number): number {
  const library = new URL('../../dist/node/lib/datasets.js', import.meta.url).href;
  const parameters = [
    '--input-type=module',
    '-e',
    STREAM,
    library,
    folder,
    `${samples / PER_SHARD}`,
  ];
  return Number(execFileSync(process.execPath, parameters, { encoding: 'utf8' }));
}

const folder = scratchFolder();
const pathOf = (shard: number): string => join(folder, `${shard}.h5`);
const grid = createGrid({ shape: [32, 25, 25] });
const f = thermalState(grid, 1);
await writeShard(
  pathOf(0),
  { grid, physics: DEFAULT_PHYSICS, seed: 0, family: 'thermal', split: 'train' },
  Array.from({ length: PER_SHARD }, () => ({ f, elastic: f, inelastic: f, evolution: 0, t: 0 })),
  {},
);
for (let shard = 1; shard < 100_000 / PER_SHARD; shard++) {
  if (shard % LINKS_PER_FILE === 0) copyFileSync(pathOf(0), pathOf(shard));
  else linkSync(pathOf(shard - 1), pathOf(shard));
}

const [small, large] = [1000, 100_000].map((samples) => peakMegabytes(folder, samples));
report('Peak memory streaming 1,000 samples on 32×25×25', small, 'MB');
report('Peak memory streaming 100,000 samples', large, 'MB');
report('Their ratio', large / small, '×', { atMost: 1.25 });

const shards = await openShards([pathOf(0)]);
const streamed = await medianSeconds(() => shards.read(0, PER_SHARD), 9);
const plain = await medianSeconds(() => readFileSync(pathOf(0)), 9);
shards.close();
report('Samples read', PER_SHARD / streamed, 'per second');
report('Time to read a shard, over that of readFileSync', streamed / plain, '×');
