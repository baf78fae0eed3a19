// The accuracy of transport with its default options, against datasets/transport.json, closed forms
// and `evolve`. EKTLAB_OUTSIDE may name a folder with trento/0.dat and trento/1.dat.
import { noCollisions, rtaCollisions, solverCollisions, transport } from '@ektlab/transport';
import {
  besselError,
  failedCells,
  homogeneousErrors,
  movingCellDrift,
  REFERENCE,
  rtaEventErrors,
  waveError,
} from '@ektlab/transport/testing';
import { report } from './report.js';
import { sampleEvent } from './transport-events.js';

const bessel = await besselError(32, { collisions: noCollisions(), squeeze: 1000 });
report('Free streaming against the Bessel functions', bessel, '', { atMost: 0.002 });

for (const event of REFERENCE.rtaEvents) {
  const { energies, centre, anisotropy } = await rtaEventErrors(event, 120, {});
  report(`rta, ${event.name}: energies`, 100 * energies, '%', { atMost: 0.3 });
  report(`rta, ${event.name}: centre`, 100 * centre, '%', { atMost: 1 });
  report(`rta, ${event.name}: anisotropy, beyond 1e-4`, 100 * anisotropy, '%', { atMost: 3 });
}

const solver = await solverCollisions();
for (const wave of REFERENCE.waves) {
  const error = await waveError(wave, 16, { collisions: solver });
  report(`solver, wave with k = ${wave.k} T`, error, '', { atMost: 0.005 });
}
const uniform = await homogeneousErrors([1, 2, 5, 10, 30], { collisions: solver, squeeze: 10 });
report('solver, uniform event against evolve: e', 100 * uniform.energy, '%', { atMost: 0.5 });
report('solver, uniform event against evolve: P_L/e', uniform.pressure, '', { atMost: 0.005 });

for (const collisions of [rtaCollisions(0.16), solver]) {
  const drift = await movingCellDrift({ collisions });
  report(`${collisions.name}, drift of a thermal cell at 0.8 c`, drift, '', { atMost: 1e-4 });
}

for (const index of [0, 1]) {
  const { name, event } = await sampleEvent(index);
  for (const etaOverS of [0.08, 1]) {
    const options = { times: [0.2, 10], collisions: rtaCollisions(etaOverS) };
    const [, last] = (await transport(event, options)).frames;
    const { imbalance, outsideValidity } = last.observables;
    const label = `${name} to 10 fm at η/s = ${etaOverS}`;
    report(`${label}: failed cells`, failedCells(last), '', { atMost: 0 });
    report(`${label}: energy in unresolved beams`, outsideValidity, '', { atMost: 1e-3 });
    report(`${label}: imbalance of the energy budget`, Math.abs(imbalance), '', { atMost: 1e-3 });
  }
}
