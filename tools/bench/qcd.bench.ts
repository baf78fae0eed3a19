// The solver with quarks, with its default options. It fails if a figure misses its tolerance.
//
// - η/s against the separate solver of datasets/quarks.json.
// - η/s against the next-to-leading logarithm of P. Arnold, G. D. Moore and L. G. Yaffe.
// - The attractor 𝓔(w̃) against G. Giacalone, A. Mazeliauskas and S. Schlichting, arXiv:1908.02866.
// - T(τ) against the tables of ShinyKoMPoST, arXiv:2308.09747 and 2403.04846.
//
// For the last two, EKTLAB_OUTSIDE names a folder with the files below. They do not state their start
// or screening. Here these are the usual start and Debye screening, and nothing is fitted.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { rounded } from '@ektlab/base';
import { plasmaOf, stefanBoltzmann } from '@ektlab/grids';
import { SCREENINGS, shearViscosity, type Screening } from '@ektlab/kernels';
import { simulate } from '@ektlab/simulation';
import { ATTRACTOR, attractorErrors, curveAt, percentOff, rowsOf } from './attractor.js';
import { check, report } from './report.js';

const ARCHIVE = 'qcd/shinykompost.tar.gz';
const TEMPERATURES = 'shinykompost/photons/EvolutionParametersLambda10.txt';

/** η = T³ η₁/(g⁴ ln(μ/m_D)), with μ in units of T. */
const LEADING_LOGS = [
  { nf: 2, eta1: 86.47, mu: 2.954 },
  { nf: 3, eta1: 106.66, mu: 2.957 },
];
const WEAK_COUPLINGS = [0.01, 0.1, 1];

interface Expansion {
  readonly f: string;
  readonly nf: number;
  readonly lambda: number;
  readonly screening: Screening;
}

const reference = JSON.parse(
  readFileSync(new URL('../../datasets/quarks.json', import.meta.url), 'utf8'),
) as { etaOverS: Record<'nf' | 'lambda' | Screening, number>[]; bjorken: Expansion[] };

async function checkOtherGroups(folder: string, start: Expansion): Promise<void> {
  const archive = ['-xzOf', join(folder, ARCHIVE), TEMPERATURES];
  const steps = rowsOf(execFileSync('tar', archive, { encoding: 'utf8' }));
  const last = steps[steps.length - 1][1];
  const times = [...Array.from({ length: 40 }, (_, i) => last ** (i / 40)), last];
  const { f: formula, nf, lambda, screening } = start;
  const request = { formula, nf, lambda, screening, times, expansion: 'bjorken' } as const;
  const { temperature, wTilde } = (await simulate(request)).moments;

  const errors = steps.map(([, tau, own]) => percentOff(curveAt(times, temperature, tau), own));
  const span = `τ = ${steps[0][1].toFixed(1)} to ${last.toFixed(0)}`;
  check(`T(τ) against ShinyKoMPoST, for ${span}`, Math.max(...errors), '%', 0.7);

  const { asTabulated, withOwn } = attractorErrors(folder, times, { temperature, wTilde });
  check('The attractor 𝓔, for w̃ from 0.1 to 3', asTabulated, '%', 2);
  report("The same with ektlab's own η/s in w̃", withOwn, '%');
}

for (const { nf, lambda, ...expected } of reference.etaOverS) {
  for (const screening of SCREENINGS) {
    const { etaOverS, error } = await shearViscosity({ nf, lambda, screening });
    const found = `${rounded(etaOverS, 4)} ± ${rounded(error, 2)}`;
    const label = `η/s = ${found} for N_f = ${nf}, λ = ${lambda}, ${screening}`;
    check(label, percentOff(etaOverS, expected[screening]), '%', 2);
  }
}

for (const { nf, eta1, mu } of LEADING_LOGS) {
  for (const lambda of WEAK_COUPLINGS) {
    const debyeMass = Math.sqrt((lambda * (1 + nf / 6)) / 3);
    const eta = eta1 / ((lambda / 3) ** 2 * Math.log(mu / debyeMass));
    const expected = eta / ((4 / 3) * stefanBoltzmann(plasmaOf(nf)));
    const { etaOverS } = await shearViscosity({ nf, lambda, screening: 'isoHTL' });
    const label = `η/s against Arnold, Moore and Yaffe, for N_f = ${nf}, λ = ${lambda}`;
    check(label, percentOff(etaOverS, expected), '%', 4);
  }
}

const folder = process.env.EKTLAB_OUTSIDE;
if (folder) await checkOtherGroups(folder, reference.bjorken[0]);
else console.log(`Set EKTLAB_OUTSIDE to a folder with ${ATTRACTOR} and ${ARCHIVE} for the rest.`);
