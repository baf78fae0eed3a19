// The closure's photons and dileptons against the solver's, with three flavours. Each side takes the
// resolution that it chooses. The slab is a cut through three lumps, and is uniform in y.
// A uniform event is also compared at the ends of the closure's range.
import { formulaEvent, listSpectra } from '@ektlab/formats';
import { plasmaOf } from '@ektlab/grids';
import { closureRange, eventHardness, type EventSpectra } from '@ektlab/probes';
import { evolveEvent, type TransportSettings } from '@ektlab/simulation';
import { squareLattice } from '@ektlab/transport';
import { group, max, range } from 'd3-array';
import { ensembleFor } from './closure-cases.js';
import { check } from './report.js';
import { solverReference } from './solver-reference.js';

const PROBES = { photons: [0.5, 1, 2, 3], dileptons: [1, 2, 3, 4], probeSamples: 4096 };
const LUMPS = '220*exp(-(x-1)^2/1.5)+130*exp(-(x+1.2)^2)+60*exp(-(x+3)^2/0.8)';
const UNIFORM = { lattice: squareLattice(1, 1), periodic: true };
const SLAB = { lattice: squareLattice(9.6, 16, 1), fixedGrid: true };
const TIMES = [0.2, 0.6, 1.2];

const CASES = {
  uniform: { ...UNIFORM, energy: '120', times: TIMES, etaOverS: 0.16 },
  'uniform-weak': { ...UNIFORM, energy: '120', times: TIMES },
  'uniform-from-0': { ...UNIFORM, energy: '24', times: [0, 0.6, 1.2], etaOverS: 0.16 },
  lumpy: { ...SLAB, energy: LUMPS, times: TIMES, etaOverS: 0.16 },
  'lumpy-weak': { ...SLAB, energy: LUMPS, times: TIMES },
};

for (const [name, { lattice, energy, ...own }] of Object.entries(CASES)) {
  const event = formulaEvent(energy, lattice);
  const hardness = eventHardness(event, plasmaOf(3), own.times[0] === 0);
  function withEnds(probe: keyof EventSpectra): number[] {
    const [least, most] = closureRange(probe, hardness);
    return lattice.nx === 1 ? [least, ...PROBES[probe], most] : PROBES[probe];
  }
  const sizes = { photons: withEnds('photons'), dileptons: withEnds('dileptons') };
  const settings = { ...own, ...PROBES, ...sizes, nf: 3 };
  async function run(collisions: Partial<TransportSettings>): Promise<EventSpectra> {
    const { photons, dileptons } = await evolveEvent(
      event,
      { ...settings, ...collisions },
      { workers: 1 },
    );
    return { photons, dileptons };
  }
  const truth = await solverReference(`probes-${name}`, [lattice, energy, settings], () =>
    run({ collisions: 'solver' }),
  );
  const closure = listSpectra(await run({ model: ensembleFor(3) }));
  listSpectra(truth).forEach(({ probe, values, quantities }, place) => {
    for (const time of range(1, own.times.length)) {
      const errors = quantities.yield[time].map(
        (value, at) => 100 * (closure[place].quantities.yield[time][at] / value - 1),
      );
      const isInner = (at: number): boolean => PROBES[probe].includes(values[at]);
      for (const [part, own] of group(range(values.length), (at) =>
        isInner(at) ? probe : `${probe} at the ends`,
      )) {
        const each = own.map((at) => `${values[at]}: ${errors[at].toFixed(0)}`).join(', ');
        const largest = max(own, (at) => Math.abs(errors[at])) ?? NaN;
        check(`${name}, to ${settings.times[time]} fm, ${part} (${each})`, largest, '%', 12);
      }
    }
  });
}
