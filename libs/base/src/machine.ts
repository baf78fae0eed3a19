// What this process may use of the machine. On Linux, a scheduler or a container sets its limits on
// a cgroup. Node reads only the process's own, while Slurm limits the job's, some levels above it.
import { readFileSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import { join } from 'node:path';

/** Empty for a file that this kernel does not have, or does not show to us. */
function read(...path: string[]): string {
  try {
    return readFileSync(join(...path), 'utf8');
  } catch {
    return '';
  }
}

/**
 * The folders of this process's cgroup and of each above it. Version 1 has a tree for each
 * controller, and version 2 has one tree, whose line in /proc names no controller.
 */
function cgroupFolders(controller: 'cpu' | 'memory', root: string): string[] {
  const lines = read(root, 'proc/self/cgroup').matchAll(/^\d+:([^:\n]*):(.*)$/gm);
  return [...lines].flatMap(([, controllers, path]) => {
    if (controllers && !controllers.split(',').includes(controller)) return [];
    const tree = join(root, 'sys/fs/cgroup', controllers && controller);
    const names = path.split('/');
    return names.map((_, depth) => join(tree, ...names.slice(0, depth + 1)));
  });
}

/** "max", -1 and a missing file all mean that there is no limit. */
function tightest(limits: readonly number[]): number {
  return Math.min(...limits.filter((limit) => limit > 0));
}

/** The bytes of `ulimit -v`, or Infinity. Tests give another `root`. */
export function addressLimit(root = '/'): number {
  return tightest([Number(/^Max address space +(\d+)/m.exec(read(root, 'proc/self/limits'))?.[1])]);
}

/** In bytes. Half of an address limit is left for what Node and its threads only reserve. */
export function usableMemory(root = '/'): number {
  const limits = cgroupFolders('memory', root).flatMap((folder) => [
    read(folder, 'memory.max'),
    read(folder, 'memory.high'),
    read(folder, 'memory.limit_in_bytes'),
    // This also tells of the parents that a container hides.
    /^hierarchical_memory_limit (\d+)$/m.exec(read(folder, 'memory.stat'))?.[1],
  ]);
  return tightest([totalmem(), addressLimit(root) / 2, ...limits.map(Number)]);
}

/** The cores that this process may run on, or fewer if its quota of CPU time cannot fill them. */
export function usableCores(root = '/'): number {
  const quotas = cgroupFolders('cpu', root).flatMap((folder) => [
    read(folder, 'cpu.max').split(' '),
    [read(folder, 'cpu.cfs_quota_us'), read(folder, 'cpu.cfs_period_us')],
  ]);
  const shares = quotas.map(([quota, period]) => Number(quota) / Number(period));
  return Math.max(1, Math.floor(tightest([availableParallelism(), ...shares])));
}

/** What all threads of this process have worked so far. */
export function processorSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}
