// Photons and dileptons of the solver under Bjorken expansion, with the default options.
//
// - Against the separate solver of datasets/quarks.json.
// - Against the tables of ShinyKoMPoST, arXiv:2308.09747 and 2403.04846, if EKTLAB_OUTSIDE names a
//   folder with the archive below. They do not state their start or screening. Here these are the
//   usual start and Debye screening, and nothing is fitted.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { curveAt, rowsOf } from './attractor.js';
import { PROBES, REFERENCES, runOf, worstAt, type Probe } from './probe-yields.js';
import { check, report } from './report.js';

const ARCHIVE = 'qcd/shinykompost.tar.gz';
/** The steps of that code after which it gives the yields. */
const STEPS = [16250, 19900, 23150, 26200, 28000, 29200];
const SQUARED_CHARGES = 2 / 3;
/** The start of each table's name, the factor to ektlab's yields, and the tolerance in percent. */
const TABLES = {
  photons: {
    name: 'pTSpectrum_LeadingOrderRatePhotons',
    factor: (2 * SQUARED_CHARGES) / (2 * Math.PI) ** 3,
    tolerance: 8,
  },
  dileptons: { name: 'Yield_dNMdM_LO_', factor: SQUARED_CHARGES, tolerance: 5 },
};
const TOLERANCES = { photons: 6, dileptons: 4 };
/** Up to this τ, the two solvers differ in the few quarks that there are. */
const EARLY = 5;

function tableOf(folder: string, probe: Probe, name: string): number[][] {
  const words = ['-xzOf', join(folder, ARCHIVE), `shinykompost/${probe}/${name}.txt`];
  return rowsOf(execFileSync('tar', words, { encoding: 'utf8' }));
}

/** The times of each probe's tables, which differ a little. */
function timesOf(folder: string, probe: Probe): number[] {
  const steps = tableOf(folder, probe, 'EvolutionParametersLambda10');
  return STEPS.map((wanted) => steps.find(([step]) => step === wanted)?.[1] ?? NaN);
}

const outside = process.env.EKTLAB_OUTSIDE;
if (!outside) console.log(`Set EKTLAB_OUTSIDE to a folder with ${ARCHIVE} for ShinyKoMPoST.`);

for (const reference of REFERENCES) {
  const { screening, times } = reference;
  const folder = screening === 'debye' ? outside : undefined;
  const more = folder ? PROBES.flatMap((probe) => timesOf(folder, probe)) : [];
  const run = await runOf(reference, {
    times: [...new Set([...times, ...more])].sort((a, b) => a - b),
  });
  for (const probe of PROBES) {
    const off = (t: number): number =>
      worstAt(run, probe, t, reference[probe].yield[times.indexOf(t)]);
    const name = `${probe} against the separate solver, ${screening}`;
    for (const t of times.slice(1).filter((own) => own <= EARLY))
      report(`${name}, at τ = ${t}`, off(t), '%');
    const later = times.filter((t) => t > EARLY).map(off);
    check(`${name}, after τ = ${EARLY}`, Math.max(...later), '%', TOLERANCES[probe]);
    if (!folder) continue;

    const { name: start, factor, tolerance } = TABLES[probe];
    const sizes = probe === 'photons' ? reference.photons.pt : reference.dileptons.mass;
    timesOf(folder, probe).forEach((t, at) => {
      const rows = tableOf(folder, probe, `${start}${STEPS[at]}`);
      const [xs, ys] = [0, 1].map((column) => rows.map((row) => row[column]));
      const expected = sizes.map((size) => factor * curveAt(xs, ys, size));
      const label = `${probe} against ShinyKoMPoST, at τ = ${t.toFixed(0)}`;
      check(label, worstAt(run, probe, t, expected), '%', tolerance);
    });
  }
}
