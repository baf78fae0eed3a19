// Photons and dileptons of the pretrained closure under Bjorken expansion, against the separate
// solver of datasets/quarks.json. It leaves out the masses that `evolve` refuses with a closure.
import { PROBES, REFERENCES, runOf, worstAt } from './probe-yields.js';
import { report } from './report.js';

const LEAST_MASS = 1;

for (const reference of REFERENCES.filter(({ screening }) => screening === 'isoHTL')) {
  const { times, dileptons } = reference;
  const skipped = { photons: 0, dileptons: dileptons.mass.indexOf(LEAST_MASS) };
  const run = await runOf(reference, {
    model: 'closure',
    dileptons: dileptons.mass.slice(skipped.dileptons),
  });
  for (const probe of PROBES) {
    for (let at = 1; at < times.length; at++) {
      const expected = reference[probe].yield[at].slice(skipped[probe]);
      report(`${probe} at τ = ${times[at]}`, worstAt(run, probe, times[at], expected), '%');
    }
  }
}
