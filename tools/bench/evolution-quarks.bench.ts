// Evolutions with three flavours, from no quarks, with the default options.
// The cost is the processor time on one thread, beside that of gluons alone from the same start to
// the same t. The noise is the energy that two seeds place differently, and where quarks have more
// of it, their cost is multiplied by the square of the ratio.
// The Bjorken runs are those of datasets/quarks.json, on every core.
import { readFileSync } from 'node:fs';
import { bjorkenObservables, createExpansionGrid, type Frame } from '@ektlab/evolution';
import { createGrid, quarkShare, radialMoment } from '@ektlab/grids';
import type { Screening } from '@ektlab/kernels';
import { distributionOf, runEvolution, type Start } from './evolution-run.js';
import { report } from './report.js';

interface Box extends Start {
  readonly pmin: number;
  readonly pmax: number;
  readonly times: number[];
}

interface Bjorken extends Start, Record<'temperature' | 'quarkShare' | 'plOverE', number[]> {
  readonly nf: number;
  readonly lambda: number;
  readonly screening: Screening;
  readonly times: number[];
}

function read(name: string): unknown {
  return JSON.parse(readFileSync(new URL(`../../datasets/${name}.json`, import.meta.url), 'utf8'));
}

async function compareCosts(box: Box, shape: number[], seeds: number): Promise<void> {
  const { pmin, pmax, times } = box;
  const grids = [0, 3].map((nf) => createGrid({ shape, pmin, pmax, nf }));
  const seconds = [Infinity, Infinity];
  const ends: Frame[][] = [[], []];
  for (let seed = 0; seed < seeds; seed++) {
    for (const [at, grid] of grids.entries()) {
      const run = await runEvolution(grid, box, { times }, { seed, workers: 1 });
      seconds[at] = Math.min(seconds[at], run.processorSeconds);
      ends[at].push(run.frames[times.length - 1]);
    }
  }
  const [gluons, quarks] = ends.map(([{ grid, f }, other]) => {
    const differences = f.map((value, node) => Math.abs(value - other.f[node]));
    return radialMoment(grid, differences, 1) / radialMoment(grid, f, 1);
  });
  const name = `${shape.join('x')} to t = ${times.at(-1)}`;
  const noise = gluons > 0 ? quarks / gluons : 1;
  report(`${name}: time with quarks`, seconds[1], 's');
  if (gluons > 0) report(`${name}: noise over the gluons'`, noise, 'times');
  const cost = (seconds[1] / seconds[0]) * Math.max(noise, 1) ** 2;
  report(`${name}: cost over the gluons'`, cost, 'times', { atMost: 3 });
}

async function runBjorken(reference: Bjorken): Promise<void> {
  const { nf, lambda, screening, times } = reference;
  const distribution = distributionOf(reference);
  const grid = createExpansionGrid({ distribution, nf, lambda, temperature: 1, times });
  const course = { times, expansion: 'bjorken' } as const;
  const run = await runEvolution(grid, reference, course, { physics: { lambda, screening } });
  const name = `Bjorken on ${grid.shape.slice(0, 2).join('x')} to τ = ${times.at(-1)}, ${screening}`;
  report(`${name}: time`, run.seconds, 's', { atMost: 30 });
  report(`${name}: evaluations`, run.evaluations, '');
  const errors = run.frames.map((frame, i) => {
    const { temperature, plOverE } = bjorkenObservables(frame, 1);
    return [
      100 * (temperature / reference.temperature[i] - 1),
      quarkShare(frame.grid, frame.f) - reference.quarkShare[i],
      plOverE - reference.plOverE[i],
    ];
  });
  const worst = (at: number): number => Math.max(...errors.map((each) => Math.abs(each[at])));
  report(`${name}: error in T`, worst(0), '%', { atMost: 0.5 });
  report(`${name}: error in the quarks' share`, worst(1), '', { atMost: 0.01 });
  report(`${name}: error in P_L/e`, worst(2), '', { atMost: 0.005 });
}

const [, hardPeak, squeezed] = (read('physics') as { evolutions: Box[] }).evolutions;
await compareCosts(hardPeak, [64], 8);
await compareCosts(squeezed, [32, 25, 25], 2);
for (const reference of (read('quarks') as { bjorken: Bjorken[] }).bjorken) {
  await runBjorken(reference);
}
