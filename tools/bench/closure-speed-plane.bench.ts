// The closure's speed on a lead collision from 0.2 to 1.2 fm, at the resolution that the event chooses.
// Commands count by their wall time, as the best of a few that take turns. EKTLAB_BASELINE names a
// built checkout of the commit 6573786, to compare with.
//
// The solver would take most of an hour. So it runs on every 20th cell along each axis, with the rays and the
// time step that the whole event chooses for it. Its time for a cell and step, without streaming, is
// multiplied by the whole event's steps, and by its cells that are not faint. Both sides count
// processor time on one core.
import { execFileSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { dot } from '@ektlab/base';
import { openEvents } from '@ektlab/formats';
import { createDynamics, loadTheory, type TransportSettings } from '@ektlab/simulation';
import {
  planTransport,
  transport,
  type CollisionModel,
  type InitialEvent,
} from '@ektlab/transport';
import { max } from 'd3-array';
import { repeated, startProcessorClock, timed } from '../clock.js';
import { scratchFolder } from '../scratch.js';
import { report } from './report.js';
import { medianOf } from './statistics.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const { EKTLAB_OUTSIDE: outside, EKTLAB_BASELINE: baseline } = process.env;
const FILE = outside
  ? resolve(outside, 'trento/0.dat')
  : join(ROOT, 'datasets/examples/lead-lead.dat');
const TIMES = [0.2, 1.2];
const ROUNDS = 2;
const THINNING = 20;
/** The share of the first peak below which a cell counts as costing the solver nothing. */
const FAINT = 1e-5;

/** The least wall time of each command, which is a checkout and further options. */
async function bestSeconds(commands: readonly (readonly string[])[]): Promise<number[]> {
  const cwd = scratchFolder();
  const best = commands.map(() => Infinity);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [at, [root, ...options]] of commands.entries()) {
      const script = resolve(root, 'dist/node/lib/ektlab.js');
      const words = [script, 'transport', '--input', FILE, '--times', TIMES.join(), ...options];
      const run = await timed(() => execFileSync(process.execPath, words, { cwd, stdio: 'pipe' }));
      best[at] = Math.min(best[at], run.wallSeconds);
    }
  }
  return best;
}

async function compareCommands(name: string, options: readonly string[]): Promise<void> {
  const [gluons, quarks, oneCore, earlier] = await bestSeconds([
    [ROOT, ...options],
    [ROOT, ...options, '--nf', '3'],
    [ROOT, ...options, '--workers', '1'],
    ...(baseline ? [[baseline, ...options]] : []),
  ]);
  report(`The whole command, ${name}`, gluons, 's');
  if (baseline) report('The same: 6573786 ÷ this', earlier / gluons, 'times', { atLeast: 5 });
  report('The same: three flavours ÷ gluons', quarks / gluons, 'times', { atMost: 2 });
  report('The same: speed on all cores ÷ that on one', oneCore / gluons, 'times');
}

async function collisionsFor(settings: Partial<TransportSettings>): Promise<CollisionModel> {
  return (await createDynamics(await loadTheory({ times: TIMES, ...settings }))).members[0];
}

/** The same collisions, and the seconds of each cell and step in which T^ττ is over `least`. */
function metered(
  model: CollisionModel,
  least: number,
): { collisions: CollisionModel; seconds: number[] } {
  const seconds: number[] = [];
  const create: CollisionModel['create'] = (settings, run) => {
    const own = model.create(settings, run);
    return {
      ...own,
      async prepare(step) {
        const collide = await own.prepare(step);
        const { share } = step.rays;
        const weights = model.channels.flatMap(({ power }) =>
          Array.from(share, (each) => (power === 3 ? each : 0)),
        );
        return async (cells) => {
          const outside = [];
          for (const values of cells) {
            const clock = startProcessorClock();
            outside.push(...(await collide([values])));
            const taken = clock();
            if (dot(weights, values) > least) seconds.push(taken);
          }
          return outside;
        };
      },
    };
  };
  return { collisions: { ...model, create }, seconds };
}

function thinned({ lattice, energy }: InitialEvent & { energy: Float64Array }): InitialEvent {
  const [nx, ny] = [lattice.nx, lattice.ny].map((cells) => Math.floor(cells / THINNING));
  const middle = (index: number): number => THINNING * index + THINNING / 2;
  return {
    lattice: { ...lattice, nx, ny, dx: THINNING * lattice.dx, dy: THINNING * lattice.dy },
    energy: new Float64Array(nx * ny).map(
      (_, cell) => energy[middle(Math.floor(cell / nx)) * lattice.nx + middle(cell % nx)],
    ),
  };
}

async function compareWithSolver(event: Parameters<typeof thinned>[0]): Promise<void> {
  const options = { times: TIMES, workers: 1 };
  const closure = await collisionsFor({});
  const least = FAINT * (max(event.energy) ?? 0);
  const counted = metered(closure, least);
  const { plan } = await transport(event, { ...options, collisions: counted.collisions });
  const cells = counted.seconds.length / plan.resolution.steps;
  const own = await timed(() => transport(event, { ...options, collisions: closure }));

  const solver = await collisionsFor({ collisions: 'solver' });
  const { resolution } = await planTransport(event, { ...options, collisions: solver });
  const { collisions, seconds } = metered(solver, least);
  await transport(thinned(event), { ...options, ...resolution, fixedGrid: true, collisions });
  // The median leaves out the cells that set up a grid.
  const whole = medianOf(seconds) * resolution.steps * cells;
  report('The solver, for one cell and step', 1000 * medianOf(seconds), 'ms');
  report('The closure on one core, without starting up', own.seconds, 's');
  report('The solver on one core, from a sample of the cells', whole / 60, 'min');
  report('The solver ÷ the closure', whole / own.seconds, 'times', { atLeast: 1000 });
}

async function compareCores(event: InitialEvent): Promise<void> {
  const options = { times: [0.2, 2], collisions: await collisionsFor({}) };
  const least = async (workers: number): Promise<number> => {
    const run = (): Promise<unknown> => transport(event, { ...options, workers });
    const rounds = await repeated(ROUNDS, () => timed(run));
    return Math.min(...rounds.map(({ wallSeconds }) => wallSeconds));
  };
  const speed = (await least(1)) / (await least(2));
  report('To 2 fm, without starting up: speed on two cores ÷ that on one', speed, 'times');
}

console.log(FILE);
if (!baseline) console.log('Set EKTLAB_BASELINE to compare with a built checkout of 6573786.');
await compareCommands('with the default options', []);
await compareCommands('at η/s = 0.16', ['--eta-over-s', '0.16']);
const list = await openEvents([FILE]);
const { lattice, energy } = await list.events[0].read({ time: TIMES[0] });
await list.close();
await compareWithSolver({ lattice, energy });
await compareCores({ lattice, energy });
