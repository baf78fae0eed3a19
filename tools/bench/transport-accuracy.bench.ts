// The accuracy of transport with its default options, against datasets/transport.json and
// quarks.json, closed forms and `evolve`. EKTLAB_OUTSIDE may name a folder with trento/0.dat and
// trento/1.dat.
import {
  noCollisions,
  rtaCollisions,
  solverCollisions,
  transport,
  type CollisionModel,
} from '@ektlab/transport';
import {
  besselError,
  failedCells,
  homogeneousErrors,
  largestDifference,
  movingCellDrift,
  QUARK_WAVES,
  REFERENCE,
  roughTensorEvent,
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
// With the default options, these waves take several minutes more.
const coarser = await solverCollisions({ physics: { nf: 3 }, events: 8192, polars: 8 });
for (const wave of QUARK_WAVES) {
  const error = await waveError(wave, 16, { collisions: coarser, azimuths: 16 });
  report(`solver with 3 flavours, wave with k = ${wave.k} T`, error, '', { atMost: 0.005 });
}
for (const nf of [0, 3]) {
  const collisions = await solverCollisions({ physics: { nf } });
  const uniform = await homogeneousErrors([1, 2, 5, 10, 30], { collisions, squeeze: 10 });
  const label = `solver with ${nf} flavours, uniform event against evolve`;
  report(`${label}: e`, 100 * uniform.energy, '%', { atMost: 0.5 });
  report(`${label}: P_L/e`, uniform.pressure, '', { atMost: 0.005 });
  if (nf > 0) report(`${label}: quarks' share`, uniform.quarkShare, '', { atMost: 0.005 });
}

for (const { name, event } of [
  await sampleEvent(0),
  { name: 'Noise in each cell', event: roughTensorEvent(1, 40) },
]) {
  const lastEnergy = async (collisions: CollisionModel): Promise<Float64Array> =>
    (await transport(event, { times: [0.2, 1.2], collisions, quarkShare: 0 })).frames[1].tensor.tt;
  const quarks = await lastEnergy(rtaCollisions(0.16, 3));
  const gluons = await lastEnergy(rtaCollisions(0.16 * (47.5 / 16) ** 0.25));
  const peak = gluons.reduce((most, energy) => Math.max(most, energy));
  const label = `${name}: rta with three flavours against gluons of the same relaxation time`;
  report(label, largestDifference(quarks, gluons) / peak, '', {
    atMost: 'tensor' in event ? 0.01 : 1e-4,
  });
}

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
