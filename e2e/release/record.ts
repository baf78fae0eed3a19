// Stores what a release offers: `node --import tsx e2e/release/record.ts BUILT_CHECKOUT FOLDER`.
// FOLDER holds the experiment files of `EXPERIMENTS`. Run it once for a release, and never again.
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { EXPERIMENTS, printed, probeCommands, probeResults } from './probes.js';

const [root, folder] = process.argv.slice(2).map((path) => resolve(path));

function store(name: string, answers: unknown): void {
  writeFileSync(join(folder, `${name}.json`), `${JSON.stringify(answers)}\n`);
}

function run(name: string): unknown {
  const args = ['run', `${name}.yaml`, '--workspace', 'workspace', '--workers', '1', '--json'];
  return JSON.parse(printed(root, folder, args)).verdict;
}

store('verdicts', Object.fromEntries(EXPERIMENTS.map((name) => [name, run(name)])));
store('commands', probeCommands(root));
store('results', probeResults(root, folder));
