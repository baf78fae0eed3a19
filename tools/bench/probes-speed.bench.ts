// What twenty momenta and twenty masses add to the whole command for a lead collision, with the
// closure and three flavours. Commands count by their wall time, as the best of a few that take turns.
import { execFileSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { listSpectra } from '@ektlab/formats';
import { max, min, range } from 'd3-array';
import { repeated, timed } from '../clock.js';
import { scratchFolder } from '../scratch.js';
import { report } from './report.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const { EKTLAB_OUTSIDE: outside } = process.env;
const FILE = outside
  ? resolve(outside, 'trento/0.dat')
  : join(ROOT, 'datasets/examples/lead-lead.dat');
const ROUNDS = 2;

const twenty = (least: number, most: number): string =>
  range(20)
    .map((at) => least + ((most - least) * at) / 19)
    .join();
const PROBES = ['--photons', twenty(0.5, 3), '--dileptons', twenty(1, 4)];
const cwd = scratchFolder();

function command(options: readonly string[]): string {
  const script = join(ROOT, 'dist/node/lib/ektlab.js');
  const physics = ['--input', FILE, '--nf', '3', '--eta-over-s', '0.16'];
  const words = [script, 'transport', ...physics, ...options, '--json'];
  return execFileSync(process.execPath, words, { cwd, stdio: 'pipe', encoding: 'utf8' });
}

for (const times of ['0.2,1.2', '0,1.2']) {
  const rounds = await repeated(ROUNDS, async () => ({
    plain: await timed(() => command(['--times', times])),
    probed: await timed(() => command(['--times', times, ...PROBES])),
  }));
  const [plain, probed] = (['plain', 'probed'] as const).map(
    (side) => min(rounds, (round) => round[side].wallSeconds) ?? NaN,
  );
  report(`--times ${times}: with probes ÷ without`, probed / plain, 'times', { atMost: 2 });
  const [event] = JSON.parse(rounds[0].probed.value).events;
  for (const { probe, quantities } of listSpectra(event)) {
    const errors = quantities.error[1].map((error, at) => error / quantities.yield[1][at]);
    report(`The largest error of the ${probe}' yields`, 100 * (max(errors) ?? NaN), '%', {
      atMost: 2,
    });
    report('The same of their v2', max(quantities.v2Error[1]) ?? NaN, '');
  }
}
