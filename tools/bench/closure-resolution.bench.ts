// What the resolution that an event chooses costs the closure, from 0.2 fm on. The finer run has a
// third more azimuths, 0.7 times the polar step, half the time step and as many shifts in a flight.
// The anisotropy counts over its own size. Slabs stand for events, since they are cheap and flow faster.
import { createDynamics, loadTheory } from '@ektlab/simulation';
import { squareLattice, transport, type InitialEvent } from '@ektlab/transport';
import { differenceOf, eventOf, slicedEvent } from '@ektlab/transport/testing';
import { report } from './report.js';

function slab(peak: number, width: number): InitialEvent {
  return eventOf(8 * width, [24, 1], (x) => peak * Math.exp(-(x * x) / (2 * width * width)));
}

const tilted = slicedEvent(
  squareLattice(12, 12, 1),
  13,
  0.8,
  (x, _, eta) => 100 * Math.exp(-((x - eta / 4) ** 2) / 5 - (eta * eta) / 6),
);

/** Each event, and its last time. */
const CASES: Readonly<Record<string, readonly [InitialEvent, number]>> = {
  Large: [slab(120, 1.5), 1.2],
  'Large and late': [slab(120, 1.5), 4],
  Dilute: [slab(1, 1), 1.2],
  Small: [slab(100, 0.4), 1.2],
  'Small and late': [slab(100, 0.4), 3],
  Sharp: [slab(100, 0.2), 1.2],
  Tilted: [tilted, 1.2],
};

for (const etaOverS of [undefined, 0.16]) {
  for (const [name, [event, last]] of Object.entries(CASES)) {
    const times = [0.2, last];
    const [collisions] = (await createDynamics(await loadTheory({ times, etaOverS }))).members;
    const { plan, frames } = await transport(event, { times, collisions });
    const { azimuths, polarStep, timeStep, shifts } = plan.resolution;
    const finer = await transport(event, {
      times,
      collisions,
      azimuths: 4 * Math.ceil(azimuths / 3),
      polarStep: 0.7 * polarStep,
      timeStep: timeStep / 2,
      shifts,
    });
    const [own, exact] = [frames[1], finer.frames[1]];
    const errorOf = (key: 'transverseEnergy' | 'anisotropyRe'): number =>
      100 * Math.abs(own.observables[key] / exact.observables[key] - 1);
    const label = `${name}, η/s ${etaOverS ?? 'as it is'}, ${azimuths} azimuths, ${polarStep}, ${timeStep}`;
    report(`${label}: T^μν`, 100 * differenceOf(own.tensor, exact.tensor), '%', { atMost: 0.5 });
    report('The same: transverse energy', errorOf('transverseEnergy'), '%', { atMost: 0.15 });
    report('The same: anisotropy', errorOf('anisotropyRe'), '%', { atMost: 1 });
  }
}
