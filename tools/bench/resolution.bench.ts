// The resolution that an event chooses, against a run with half as many azimuths again, a quarter more
// rings, steps of 0.6 times the length and shifts of 0.3 times. The error is the largest difference of
// T^μν in a cell, at 1 and 2 fm after the start and at 4 fm, over the peak of T^ττ at that time.
import { noCollisions, rtaCollisions, transport, type InitialEvent } from '@ektlab/transport';
import { differenceOf, eventOf, roughTensorEvent } from '@ektlab/transport/testing';
import { report } from './report.js';
import { outsideEvent } from './transport-events.js';

/** Files of EKTLAB_OUTSIDE, with their times. */
const FILES: Readonly<Record<string, number>> = {
  'trento/0.dat': 0.2,
  'kompost/event0.Tmunu-in.txt.gz': 0.2,
  'kompost/lead-lead.music.txt.gz': 1.2,
  'trento/pPb.dat.gz': 0.2,
  'trento/OO.dat.gz': 0.2,
  'ipglasma/Tmunu-t0.2-0.dat.gz': 0.2,
};

const events: { name: string; event: InitialEvent; time: number }[] = [];
for (const [name, time] of Object.entries(FILES)) {
  const event = await outsideEvent(name, time);
  if (event) events.push({ name, event, time });
}
if (events.length === 0) {
  const spot = eventOf(4, [40, 40], (x, y) => 400 * Math.exp(-(x * x + y * y) / 0.1));
  events.push({ name: 'A hot spot', event: spot, time: 0.2 });
  events.push({ name: 'A rough tensor', event: roughTensorEvent(0, 24), time: 0.2 });
}

for (const collisions of [noCollisions(), rtaCollisions(0.16)]) {
  for (const { name, event, time } of events) {
    const options = { collisions, times: [time, time + 1, time + 2, 4] };
    const own = await transport(event, options);
    const { azimuths, polarStep, timeStep, shifts, steps } = own.plan.resolution;
    const finer = await transport(event, {
      ...options,
      azimuths: 4 * Math.ceil((1.5 * azimuths) / 4),
      polarStep: 0.8 * polarStep,
      timeStep: 0.6 * timeStep,
      shifts: steps > 0 ? 2 * shifts : 1,
    });
    const errors = own.frames.map(({ tensor }, at) =>
      differenceOf(tensor, finer.frames[at].tensor),
    );
    const label = `${name}, ${collisions.name}`;
    report(`${label}, ${azimuths} azimuths`, 100 * Math.max(...errors), '%', { atMost: 0.5 });
    const escaped = own.frames[3].observables.escaped / own.frames[0].observables.energy;
    report(`${label}: what leaves`, escaped, '', { atMost: 1e-4 });
  }
}
