import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, expect, test, vi } from 'vitest';
import { usableCores, usableMemory } from './machine.js';

vi.mock('node:os', async (original) => ({
  ...(await original()),
  availableParallelism: () => 64,
  totalmem: () => 256e9,
}));

const scratch = mkdtempSync(join(tmpdir(), 'ektlab-machine-'));
afterAll(() => rmSync(scratch, { recursive: true }));

/** A root folder with this /proc/self/cgroup, and these files below /sys/fs/cgroup. */
function machine(membership, files) {
  const root = mkdtempSync(join(scratch, 'root-'));
  const cgroups = Object.entries(files).map(([path, text]) => [`sys/fs/cgroup/${path}`, text]);
  for (const [path, text] of [['proc/self/cgroup', membership], ...cgroups]) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), `${text}\n`);
  }
  return root;
}

const UNLIMITED = '9223372036854771712';

test.each([
  [
    "a Slurm job's, on a parent in version 2",
    '0::/slurm/job_7/step_0/task_0',
    {
      'slurm/memory.max': 200e9,
      'slurm/job_7/memory.max': 4e9,
      'slurm/job_7/cpu.max': '800000 100000',
      'slurm/job_7/step_0/task_0/memory.max': 'max',
      'slurm/job_7/step_0/task_0/cpu.max': 'max 100000',
      'slurm/job_8/memory.max': 1e9,
    },
    [4e9, 8],
  ],
  [
    "a Slurm job's, on a parent in version 1",
    '5:cpuset:/other\n4:memory:/slurm/job_7/task_0\n2:cpuacct,cpu:/slurm/job_7/task_0\n0::/',
    {
      'memory/memory.limit_in_bytes': UNLIMITED,
      'memory/slurm/job_7/memory.limit_in_bytes': 4e9,
      'memory/slurm/job_7/task_0/memory.limit_in_bytes': UNLIMITED,
      'cpu/slurm/job_7/cpu.cfs_quota_us': 175_000,
      'cpu/slurm/job_7/cpu.cfs_period_us': 50_000,
      'cpu/slurm/job_7/task_0/cpu.cfs_quota_us': -1,
      'cpu/slurm/job_7/task_0/cpu.cfs_period_us': 100_000,
      'cpu/other/cpu.cfs_quota_us': 100_000,
      'cpu/other/cpu.cfs_period_us': 100_000,
    },
    [4e9, 3],
  ],
  [
    "a container's in version 2, with half a core",
    '0::/',
    { 'memory.max': 3e9, 'memory.high': 2e9, 'cpu.max': '50000 100000' },
    [2e9, 1],
  ],
  [
    "a container's in version 1, whose parents are hidden",
    '4:memory:/docker/a:b\n1:cpu,cpuacct:/docker/a:b',
    {
      'memory/memory.limit_in_bytes': UNLIMITED,
      'memory/memory.stat': 'cache 0\nhierarchical_memory_limit 5000000000\ntotal_cache 0',
      'cpu/cpu.cfs_quota_us': 200_000,
      'cpu/cpu.cfs_period_us': 100_000,
    },
    [5e9, 2],
  ],
  [
    "the machine's, where the cgroup allows more",
    '0::/large',
    { 'large/memory.max': 999e9, 'large/cpu.max': '12800000 100000' },
    [256e9, 64],
  ],
  ["the machine's, where there are no cgroups", '', {}, [256e9, 64]],
])('the memory and the cores are %s', (_, membership, files, expected) => {
  const root = machine(membership, files);
  expect([usableMemory(root), usableCores(root)]).toEqual(expected);
});
