// The start at τ = 0 and the hand-over, with the default options. It fails if a figure misses its tolerance.
//
// - A sample event, when the lattice takes over at half the time. With EKTLAB_OUTSIDE, TRENTo's too.
// - A uniform event against the usual run from τ₀, and against the C of KoMPoST's own run for gluons
//   and that of G. Giacalone, A. Mazeliauskas and S. Schlichting, arXiv:1908.02866, for three flavours.
// - The final entropy of a uniform event in hydrodynamics, for two times of the hand-over.
//
// Arguments pick the parts: events, solver and entropy.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { packageFile, rounded } from '@ektlab/base';
import { formulaEvent, matched, openEvents, type NamedEvent } from '@ektlab/formats';
import { shearViscosity } from '@ektlab/kernels';
import { evolveEvent, type EvolvedEvent, type TransportSettings } from '@ektlab/simulation';
import { slicedLattice, squareLattice } from '@ektlab/transport';
import {
  attractorConstant,
  differenceOf,
  finalEntropy,
  glasmaTime,
} from '@ektlab/transport/testing';
import { timed } from '../clock.js';
import { check, report } from './report.js';

const PUBLISHED = [
  { nf: 0, constant: 0.97 },
  { nf: 3, constant: 0.87 },
];
const THEORIES: Record<string, Partial<TransportSettings>> = {
  closure: { etaOverS: 0.16 },
  'closure, own η/s': {},
  'closure, η/s(T)': { etaOverS: '0.12*(1+(0.1/T)^2)' },
  'closure, quarks': { etaOverS: 0.16, nf: 3 },
  'rta, quarks': { collisions: 'rta', etaOverS: 0.16, nf: 3 },
};

const percentOff = (found: number, expected: number): number =>
  100 * Math.abs(found / expected - 1);
const uniform = (energy: number): NamedEvent => formulaEvent(String(energy), squareLattice(1, 1));
const energyOf = ({ observables }: EvolvedEvent): number => observables.energy[1];

async function eventIn(path: string, time = 0): Promise<NamedEvent> {
  const { events, close } = await openEvents([path]);
  return events[0].read({ time }).finally(close);
}

async function halving(name: string, event: NamedEvent, theory: string): Promise<void> {
  const settings = { ...THEORIES[theory], times: [0, 1.2], fixedGrid: true };
  const own = await evolveEvent(event, settings);
  const { latticeFrom = NaN } = own.resolution;
  const half = await evolveEvent(event, { ...settings, latticeFrom: latticeFrom / 2 });
  const label = `${name}, ${theory}, half of ${latticeFrom} fm`;
  check(`${label}: energy`, percentOff(energyOf(half), energyOf(own)), '%', 1);
  report(
    `${label}: T^μν`,
    100 * differenceOf(own.frames[1].tensor, half.frames[1].tensor),
    '% of peak',
  );
  report(`${label}: v2`, percentOff(half.observables.v2[1], own.observables.v2[1]), '%');
}

async function sampleEvents(): Promise<void> {
  const example = fileURLToPath(packageFile('datasets/examples/lead-lead.dat'));
  for (const theory of Object.keys(THEORIES))
    await halving('Pb+Pb', await eventIn(example), theory);
  const outside = process.env.EKTLAB_OUTSIDE;
  for (const file of outside ? ['0.dat', 'OO.dat.gz', 'pPb.dat.gz'] : []) {
    await halving(file, await eventIn(join(outside ?? '', 'trento', file)), 'closure');
  }
  const slab = slicedLattice(squareLattice(14, 28, 1), 12, 25);
  await halving('A tilted slab', formulaEvent('40*exp(-(x-eta/3)^2/4-eta^2/5)', slab), 'closure');

  const seconds: number[] = [];
  for (const first of [0.2, 0]) {
    const event = await eventIn(example, first);
    const run = (): unknown =>
      evolveEvent(event, { times: [first, 1.2], etaOverS: 0.16 }, { workers: 1 });
    seconds.push((await timed(run)).seconds);
  }
  report('CPU time of the closure from 0, over that from 0.2 fm', seconds[1] / seconds[0], '', {
    atMost: 1.3,
  });
}

async function uniformEvents(): Promise<void> {
  const [first, end] = [1000, 15];
  for (const { nf, constant } of PUBLISHED) {
    const physics = { nf, lambda: 10, screening: 'debye' } as const;
    const settings = { ...physics, collisions: 'solver' } as const;
    const { etaOverS } = await shearViscosity(physics);
    const own = await evolveEvent(uniform(first), { ...settings, times: [0, 0.5, end] });
    const found = attractorConstant(
      first,
      { time: end, e: own.observables.centralTtt[2] },
      etaOverS,
      nf,
    );
    check(
      `solver, N_f = ${nf}: C = ${rounded(found, 3)} against ${constant}`,
      percentOff(found, constant),
      '%',
      4,
    );
    const formed = glasmaTime(first, 1);
    const usual = await evolveEvent(uniform(first / formed), { ...settings, times: [formed, 0.5] });
    check(
      `solver, N_f = ${nf}: energy against the run from τ₀`,
      percentOff(energyOf(own), energyOf(usual)),
      '%',
      1,
    );
  }
}

async function entropies(): Promise<void> {
  for (const collisions of ['solver', 'rta', 'closure'] as const) {
    for (const match of ['entropy', 'energy'] as const) {
      const physics = { collisions, nf: 3, etaOverS: 0.16, azimuths: 12 };
      const settings = { ...physics, times: [0, 0.8, 1.2], eos: 'hotqcd', match };
      const result = await evolveEvent(uniform(60), settings);
      const [early, late] = result.frames.slice(1).map((frame) => {
        const { e, pi } = matched(result, frame);
        return finalEntropy({ time: frame.time, e: e[0], shear: -pi.zz[0] }, 0.16, 10);
      });
      const label = `${collisions}, --match ${match}: final entropy, 1.2 against 0.8 fm`;
      if (match === 'entropy') check(label, percentOff(late, early), '%', 1);
      else report(label, percentOff(late, early), '%');
    }
  }
}

const PARTS = { events: sampleEvents, solver: uniformEvents, entropy: entropies };
const asked = process.argv.slice(2);
for (const [name, part] of Object.entries(PARTS)) {
  if (asked.length === 0 || asked.includes(name)) await part();
}
