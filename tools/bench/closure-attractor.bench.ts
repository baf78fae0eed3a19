// The closure for three flavours on the attractor of EKTLAB_OUTSIDE, beside the solver with the same
// screening. The table is for Debye screening, which the benchmark `qcd` takes.
import { readFileSync } from 'node:fs';
import { simulate } from '@ektlab/simulation';
import { max, range } from 'd3-array';
import { ATTRACTOR, attractorErrors, percentOff } from './attractor.js';
import { ensembleFor } from './closure-cases.js';
import { report } from './report.js';
import { solverReference } from './solver-reference.js';

/** In τ₀, long after w̃ = 3. */
const LAST_TIME = 743;

const folder = process.env.EKTLAB_OUTSIDE;
if (folder) {
  const quarks = readFileSync(new URL('../../datasets/quarks.json', import.meta.url), 'utf8');
  const [{ f: formula, nf, lambda }] = JSON.parse(quarks).bjorken;
  const times = range(41).map((step) => LAST_TIME ** (step / 40));
  const request = { formula, nf, lambda, expansion: 'bjorken' } as const;
  const solver = await solverReference('attractor', [request, LAST_TIME], async () => {
    const { temperature, wTilde } = (await simulate({ ...request, times })).moments;
    return { temperature, wTilde };
  });
  const closure = (await simulate({ ...request, times, model: ensembleFor(nf) })).moments;
  for (const [name, moments] of Object.entries({ closure, solver })) {
    const { asTabulated, withOwn } = attractorErrors(folder, times, moments);
    report(`The attractor 𝓔, with η/s = 1 in w̃: ${name}`, asTabulated, '%');
    report(`The same with its own η/s: ${name}`, withOwn, '%');
  }
  const gaps = times.map((_, at) =>
    percentOff(closure.temperature[at] ** 4, solver.temperature[at] ** 4),
  );
  report("The closure's energy against the solver's", max(gaps) ?? NaN, '%', { atMost: 0.5 });
} else {
  console.log(`Set EKTLAB_OUTSIDE to a folder with ${ATTRACTOR}.`);
}
