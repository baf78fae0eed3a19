// Evolutions with three flavours, from no quarks, with the default options.
// The cost is the processor time on one thread, beside that of gluons alone from the same start to
// the same t. The noise is the energy that two seeds place differently at the end. If quarks have
// more of it, they run again with twice the scatterings, and the cost is interpolated between the two.
// The Bjorken runs are those of datasets/quarks.json, on every core.
import { readFileSync } from 'node:fs';
import { bjorkenObservables, createExpansionGrid } from '@ektlab/evolution';
import { createGrid, quarkShare, radialMoment } from '@ektlab/grids';
import { defaultScatterings, type Screening } from '@ektlab/kernels';
import { repeated } from '../clock.js';
import { distributionOf, runEvolution, type Start } from './evolution-run.js';
import { check, report } from './report.js';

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

interface Cost {
  readonly seconds: number;
  readonly noise: number;
}

async function costOf(box: Box, shape: number[], nf: number, effort = 1): Promise<Cost> {
  const { pmin, pmax, times } = box;
  const grid = createGrid({ shape, pmin, pmax, nf });
  const isRandom = grid.symmetry !== 'isotropic';
  const events = isRandom ? effort * defaultScatterings(grid, 'evolution') : undefined;
  let seed = 0;
  const runs = await repeated(isRandom ? 2 : 10, () =>
    runEvolution(grid, box, { times }, { events, seed: seed++, workers: 1 }),
  );
  const [one, other] = runs.map(({ frames }) => frames[times.length - 1].f);
  const differences = one.map((value, node) => Math.abs(value - other[node]));
  return {
    seconds: Math.min(...runs.map(({ processorSeconds }) => processorSeconds)),
    noise: radialMoment(grid, differences, 1) / radialMoment(grid, one, 1),
  };
}

async function compareCosts(box: Box, shape: number[]): Promise<void> {
  const name = `${shape.join('x')} to t = ${box.times.at(-1)}`;
  const [gluons, quarks] = [await costOf(box, shape, 0), await costOf(box, shape, 3)];
  report(`${name}: time with quarks`, quarks.seconds, 's');
  let cost = quarks.seconds / gluons.seconds;
  if (quarks.noise > gluons.noise) {
    report(`${name}: cost over the gluons', with the defaults`, cost, 'times');
    report(`${name}: noise over the gluons'`, quarks.noise / gluons.noise, 'times');
    const quieter = await costOf(box, shape, 3, 2);
    const doublings =
      Math.log(quarks.noise / gluons.noise) / Math.log(quarks.noise / quieter.noise);
    cost *= (quieter.seconds / quarks.seconds) ** doublings;
  }
  report(`${name}: cost over the gluons', at equal noise`, cost, 'times', { atMost: 3 });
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
  check(`${name}: error in T`, worst(0), '%', 0.5);
  check(`${name}: error in the quarks' share`, worst(1), '', 0.01);
  check(`${name}: error in P_L/e`, worst(2), '', 0.005);
}

const [, hardPeak, squeezed] = (read('physics') as { evolutions: Box[] }).evolutions;
await compareCosts(hardPeak, [64]);
await compareCosts(squeezed, [32, 25, 25]);
for (const reference of (read('quarks') as { bjorken: Bjorken[] }).bjorken) {
  await runBjorken(reference);
}
