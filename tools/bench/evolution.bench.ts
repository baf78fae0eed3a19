// Whole evolutions with the default options, on every core. Each time includes making the solver.
// The 3D case is the reference evolution of datasets/physics.json, and comes first so that the peak
// resident memory, threads included, is its own. Errors are the worst over all times and moments,
// with pressures as shares of the energy. The Bjorken run goes from ξ = 10 at λ = 10 past w̃ = 2.
// Last come the three steppers side by side, and the errors on other grids.
import { readFileSync } from 'node:fs';
import {
  bjorkenObservables,
  createExpansionGrid,
  STEPPERS,
  type EvolveOptions,
  type Frame,
} from '@ektlab/evolution';
import { parseFormula } from '@ektlab/formats';
import { createGrid, MOMENT_NAMES, moments, type MomentName } from '@ektlab/grids';
import { shearViscosity } from '@ektlab/kernels';
import { runEvolution } from './evolution-run.js';
import { report } from './report.js';

interface Reference {
  readonly f: string;
  readonly pmin: number;
  readonly pmax: number;
  readonly times: number[];
  readonly moments: Partial<Record<MomentName, number[]>>;
}

function worstError(frames: Frame[], { moments: expected }: Reference): number {
  const errors = frames.flatMap(({ grid, f }, i) => {
    const found = moments(grid, f);
    return MOMENT_NAMES.map((name) => {
      const scale = name === 'pxx' || name === 'pzz' ? found.energy : found[name];
      return Math.abs(found[name] - (expected[name]?.[i] ?? found[name])) / scale;
    });
  });
  return Math.max(...errors);
}

async function runReference(
  name: string,
  reference: Reference,
  shape: number[],
  stepper?: EvolveOptions['stepper'],
): Promise<void> {
  const grid = createGrid({ pmin: reference.pmin, pmax: reference.pmax, shape });
  const { frames, seconds, evaluations } = await runEvolution(grid, reference, {
    times: reference.times,
    stepper,
  });
  report(`${name}: time`, seconds, 's', shape.length > 1 ? { atMost: 30 } : undefined);
  report(`${name}: evaluations`, evaluations, '');
  report(`${name}: worst error`, 100 * worstError(frames, reference), '%', { atMost: 0.5 });
}

const { evolutions } = JSON.parse(
  readFileSync(new URL('../../datasets/physics.json', import.meta.url), 'utf8'),
) as { evolutions: Reference[] };
const [overoccupied, hardPeak, squeezed] = evolutions;

await runReference('32x25x25 to t = 3', squeezed, [32, 25, 25]);
report('32x25x25 to t = 3: peak memory', process.resourceUsage().maxRSS / 1024, 'MB', {
  atMost: 500,
});

const physics = { lambda: 10, screening: 'debye' } as const;
const size = 'sqrt(px^2 + py^2 + (10*pz)^2)';
const formula = `2*5.24/10 * 1.8/${size} * exp(-2*${size}^2/(3*1.8^2))`;
const times = [1, 130];
const { distribution, symmetry } = parseFormula(formula);
const grid = createExpansionGrid({ distribution, symmetry, temperature: 1, times });
const { frames, seconds, evaluations } = await runEvolution(
  grid,
  { f: formula },
  { times, expansion: 'bjorken' },
  { physics },
);
const { wTilde } = bjorkenObservables(frames[1], (await shearViscosity(physics)).etaOverS);
const name = `Bjorken on ${grid.shape.slice(0, 2).join('x')} to w̃ = ${wTilde.toFixed(1)}`;
report(`${name}: time`, seconds, 's', { atMost: 120 });
report(`${name}: evaluations`, evaluations, '');
report('Peak memory after both', process.resourceUsage().maxRSS / 1024, 'MB');

for (const stepper of STEPPERS)
  await runReference(`64 to t = 8, ${stepper}`, hardPeak, [64], stepper);

const GRIDS = [[16], [32], [64], [128], [16, 13, 12], [24, 19, 18], [48, 41, 40]];
for (const shape of GRIDS) {
  const errors: number[] = [];
  for (const reference of shape.length > 1 ? [squeezed] : [overoccupied, hardPeak]) {
    const own = createGrid({ pmin: reference.pmin, pmax: reference.pmax, shape });
    const evolution = await runEvolution(own, reference, { times: reference.times });
    errors.push(worstError(evolution.frames, reference));
  }
  report(`Worst error on the grid ${shape.join('x')}`, 100 * Math.max(...errors), '%');
}
