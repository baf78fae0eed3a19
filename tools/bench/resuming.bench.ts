// Kills a run, its workers, a batch and one event with SIGKILL, each at 100 seeded random moments.
// One piece of work is killed again and again until it ends, and must then equal the unbroken one.
import { execFileSync, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { createRandom, packageFile, type Random } from '@ektlab/base';
import { openWorkspace } from '@ektlab/workspace';
import { timed } from '../clock.js';
import { report } from './report.js';

const MOMENTS = 100;
/** The longest wait for a kill, as a share of the unbroken work's time. */
const LONGEST_WAIT = 0.3;
const CLI = fileURLToPath(packageFile('dist/node/lib/ektlab.js'));

/** The parts of a result, by name. */
type Result = Record<string, readonly unknown[] | undefined>;

interface Work {
  /** The command, which runs in a folder of its own. */
  readonly args: readonly string[];
  result(folder: string): Result;
}

function filesIn(folder: string, ending: string): [string, Buffer][] {
  return readdirSync(folder)
    .filter((name) => name.endsWith(ending))
    .map((name) => [name, readFileSync(join(folder, name))]);
}

const FIELDS = [
  'grid.shape=16',
  'data={samples: 600, snapshots: 10}',
  'search.trials=4',
  'search.epochs=3',
  'ensemble={members: 2, epochs: 6}',
  'refine={labels: 8, rounds: 2, evolutions: 2, heldOut: 1, epochs: 2}',
  'validation={states: 2, calibrationStates: 2, thresholds: {momentError: 1}}',
];

/** With one worker the trials are the same in every run, and so is all that follows from them. */
const run: Work = {
  args: ['run', 'smoke', '--workers', '1', ...FIELDS.flatMap((field) => ['--set', field])],
  result(folder) {
    const workspace = openWorkspace(join(folder, 'ektlab-runs'));
    try {
      return {
        shards: filesIn(join(folder, 'ektlab-runs/shards'), '.h5'),
        trials: workspace
          .experiment('smoke')
          .studies.flatMap(({ id }) => workspace.store.trials(id))
          .map(({ number, state, params, values }) => ({ number, state, params, values })),
        members: filesIn(join(folder, 'ektlab-runs/experiments/smoke/ensemble'), '.model'),
        moments: workspace.validation('smoke')?.cases.map(({ moments }) => moments),
      };
    } finally {
      workspace.close();
    }
  },
};

/** Twelve events of three lumps each, as TRENTo writes them. */
function writeEvents(folder: string): string[] {
  const random = createRandom('events');
  const axis = Array.from({ length: 40 }, (_, cell) => 0.25 * (cell - 19.5));
  return Array.from({ length: 12 }, (_, event) => {
    const lumps = Array.from({ length: 3 }, () => [
      random.uniform(-1.5, 1.5),
      random.uniform(-1.5, 1.5),
    ]);
    const density = (x: number, y: number): number =>
      lumps.reduce((sum, [x0, y0]) => sum + 20 * Math.exp(-((x - x0) ** 2) - (y - y0) ** 2), 0);
    const path = join(folder, `${event}.dat`);
    writeFileSync(path, axis.map((y) => `${axis.map((x) => density(x, y)).join(' ')}\n`).join(''));
    return path;
  });
}

function batchOf(inputs: readonly string[]): Work {
  const options = '--step 0.25 --times 0.2,1 --collisions rta --eta-over-s 0.16 --format music';
  const output = ['--out', 'out/', '--workers', '1'];
  return {
    args: ['transport', '--input', ...inputs, ...options.split(' '), ...output],
    result: (folder) => ({ files: filesIn(join(folder, 'out'), '.txt') }),
  };
}

/** A smooth event in 3+1D on so many cells across, with the options that follow. */
function eventOf(cells: number, options: string): Work {
  const event = `--energy 50*exp(-eta^2/4)*(4+cos(x-eta/2)*cos(y)) --size 6.283 --cells ${cells} --slices 21 --eta-size 12`;
  const physics = '--times 0.2,0.6,1.2 --collisions rta --eta-over-s 0.16 --periodic';
  // With its rays given, the run has no trials, which a kill would make it repeat.
  const rays = '--azimuths 12 --polar-step 0.5';
  return {
    args: `transport ${event} ${rays} ${physics} --out out.h5 --workers 1 ${options}`
      .trim()
      .split(' '),
    result: (folder) => ({ files: filesIn(folder, '.h5') }),
  };
}

/** Each gives whether there was something to kill. */
function killCommand(command: ChildProcess): boolean {
  return command.kill('SIGKILL');
}

/**
 * A job that loses three workers is taken for their killer, and fails by design. So the third kill
 * since the command's start takes the command too, as the loss of a machine would.
 */
function killWorker(command: ChildProcess, earlier: number): boolean {
  const worker = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,stat='], { encoding: 'utf8' })
    .split('\n')
    .map((line) => line.trim().split(/\s+/))
    .find(([, parent, state]) => Number(parent) === command.pid && !state.startsWith('Z'));
  if (!worker || (earlier === 2 && !killCommand(command))) return false;
  try {
    return process.kill(Number(worker[0]), 'SIGKILL');
  } catch {
    // It ended in the meantime, by itself or with its command.
    return command.killed;
  }
}

interface Killer {
  readonly random: Random;
  longestWait: number;
  kill(command: ChildProcess, earlier: number): boolean;
  /** How many kills are still to come. */
  left: number;
}

/** Starts the command until it ends well. It may end badly only by being killed itself. */
async function finish({ args }: Work, cwd: string, killer?: Killer): Promise<void> {
  for (;;) {
    const command = spawn(process.execPath, [CLI, ...args], {
      cwd,
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    let messages = '';
    command.stderr.on('data', (text) => (messages += text));
    const ended = once(command, 'close');
    let kills = 0;
    while (killer?.left && !command.killed) {
      const wait = killer.random.uniform(0, killer.longestWait);
      if (await Promise.race([ended, sleep(wait, undefined, { ref: false })])) break;
      if (!killer.kill(command, kills)) continue;
      kills++;
      killer.left--;
    }
    const [code] = await ended;
    if (code === 0) return;
    if (!command.killed) throw new Error(`It exited ${code} by itself:\n${messages}`);
  }
}

const scratch = mkdtempSync(join(tmpdir(), 'ektlab-bench-'));

async function resultOf(work: Work, killer?: Killer): Promise<Result> {
  const folder = mkdtempSync(join(scratch, 'work-'));
  await finish(work, folder, killer);
  return work.result(folder);
}

async function tryKilling(label: string, work: Work, kill: Killer['kill']): Promise<void> {
  const start = performance.now();
  const unbroken = await resultOf(work);
  const longestWait = LONGEST_WAIT * (performance.now() - start);
  const parts = Object.keys(unbroken);
  const empty = parts.find((part) => !unbroken[part]?.length);
  if (empty) throw new Error(`${label} gave no ${empty}.`);

  const killer = { random: createRandom('kill', label), longestWait, kill, left: MOMENTS };
  let [results, differing] = [0, 0];
  while (killer.left > 0) {
    const [left, begun] = [killer.left, performance.now()];
    const resumed = await resultOf(work, killer);
    // Work that ends before any kill shows that the machine has become faster.
    if (killer.left === left) killer.longestWait = LONGEST_WAIT * (performance.now() - begun);
    else results++;
    console.error(`${label}: ${MOMENTS - killer.left} of ${MOMENTS} kills`);
    const changed = parts.filter((part) => !isDeepStrictEqual(resumed[part], unbroken[part]));
    if (changed.length) differing++;
    for (const part of changed)
      console.error(`${label}, by kill ${MOMENTS - killer.left}: the ${part} differ.`);
  }
  report(`${label}, killed ${MOMENTS} times: results that differ`, differing, `of ${results}`, {
    atMost: 0,
  });
  if (differing > 0) process.exitCode = 1;
}

async function reportCheckpointCost(): Promise<void> {
  const saved = await timed(() => resultOf(eventOf(96, '')));
  const plain = await timed(() => resultOf(eventOf(96, '--checkpoint-every 1e9')));
  const ratio = saved.wallSeconds / plain.wallSeconds;
  report('An event on 96 × 96 × 21: time with checkpoints ÷ without', ratio, 'times', {
    atMost: 1.06,
  });
}

await reportCheckpointCost();
await tryKilling('An event', eventOf(28, '--checkpoint-every 0'), killCommand);
await tryKilling('A run', run, killCommand);
await tryKilling("A run's workers", run, killWorker);
await tryKilling('A batch of events', batchOf(writeEvents(scratch)), killCommand);
if (process.exitCode) console.error(`The results are kept in ${scratch}.`);
else rmSync(scratch, { recursive: true });
