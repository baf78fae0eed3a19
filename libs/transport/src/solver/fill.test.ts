import { expect, it } from 'vitest';
import { plasmaOf } from '@ektlab/grids';
import { shareOut } from '../fields/shares.js';
import { temperatureOf } from '../fields/units.js';
import { createRayFan, raysAt } from '../rays/rays.js';
import { squeezedEnergies } from '../starts/spectrum.js';
import { rayEnergies } from './conserve.js';
import { createFill } from './fill.js';
import { energyPerOccupancy, nodeMomenta, rayMoments } from './nodes.js';

const NODES = 40;

/** A cell with `excess` times the energy that the nodes were laid out for, and its quarks. */
function filled({ nf, share, name = 'glasma', squeeze = 1, excess = 1 }) {
  const span = { from: 1, to: 2 };
  const fan = createRayFan({ geometry: 'bjorken', ...span, squeeze, azimuths: 4, polarStep: 0.5 });
  const plasma = plasmaOf(nf);
  const start = { name, squeeze, mostQuarkShare: share };
  const run = { plasma, fan, start, ...span, hottest: temperatureOf(plasma, 20) };
  const energies = squeezedEnergies(raysAt(fan, 1), squeeze).map((each) => 20 * excess * each);
  const values = new Float32Array(2 * NODES * energies.length);
  createFill(run, NODES, 1)(values, shareOut(plasma, share, energies));

  const nodes = nodeMomenta(run, NODES, 1);
  const quarks = values.subarray(nodes.p.length);
  const f = energyPerOccupancy(plasma.species[1], nodes).map((unit, at) => quarks[at] / unit);
  const [[number], [energy]] = [2, 3].map((n) => rayMoments(quarks, nodes.p, energies.length, n));
  return {
    mostF: Math.max(...f),
    meanPOverT: energy / number / run.hottest,
    share: energy / energies[0],
    kept: rayEnergies(values, energies.length)[0] / energies[0],
  };
}

it("gives a thermal start Fermi-Dirac quarks at the plasma's temperature", () => {
  const { mostF, meanPOverT } = filled({ nf: 3, share: 31.5 / 47.5, name: 'thermal' });
  expect(mostF).toBeCloseTo(0.5, 1);
  expect(meanPOverT).toBeCloseTo(3.151, 2);
});

it('gives a glasma no quarks at all', () => {
  expect(filled({ nf: 3, share: 0 })).toMatchObject({ mostF: 0, kept: expect.closeTo(1, 6) });
});

it.each([1, 10, 1e4])('keeps f_q at ½ with all energy in one flavour, at ξ = %i', (squeeze) => {
  const { mostF, share } = filled({ nf: 1, share: 1, squeeze });
  expect(mostF).toBeGreaterThan(0.49);
  expect(mostF).toBeLessThan(0.501);
  expect(share).toBeCloseTo(1, 6);
});

it.each([
  [2e4, true],
  [1e6, false],
])(
  'keeps f_q below 1 and the energy, on a ray %i times too dense for its nodes',
  (excess, fits) => {
    const { mostF, share, kept } = filled({ nf: 1, share: 1, excess });
    expect(mostF).toBeGreaterThan(0.999);
    expect(mostF).toBeLessThanOrEqual(1);
    expect(kept).toBeCloseTo(1, 6);
    expect(share > 0.999).toBe(fits);
  },
);
