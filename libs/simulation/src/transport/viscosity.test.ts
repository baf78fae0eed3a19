import { formulaEvent } from '@ektlab/formats';
import { plasmaOf } from '@ektlab/grids';
import { HBAR_C, squareLattice, temperatureOf } from '@ektlab/transport';
import { glasmaTime } from '@ektlab/transport/testing';
import { expect, it } from 'vitest';
import { evolveEvent } from './evolve-event.js';

const run = (formula, settings, lattice = squareLattice(1, 1)) =>
  evolveEvent(formulaEvent(String(formula), lattice), settings, { workers: 1 });

it.each(['rta', 'closure'])('gives each cell the η/s of its own T, with %s', async (collisions) => {
  // In a box T stays. These cells are too large to feel each other, and neither counts as faint.
  const box = { times: [0, 0.2], geometry: 'box', periodic: true, timeStep: 0.02, collisions };
  const { frames } = await run(
    'x < 0 ? 20 : 200',
    { ...box, etaOverS: '0.1 + 2*T^2' },
    squareLattice(1e5, 2, 1),
  );
  for (const [cell, e] of [20, 200].entries()) {
    const etaOverS = 0.1 + 2 * temperatureOf(plasmaOf(0), e) ** 2;
    const alone = await run(e, { ...box, etaOverS });
    expect(frames[1].tensor.zz[cell] / alone.frames[1].tensor.zz[0]).toBeCloseTo(1, 2);
  }
});

it('reaches the Navier-Stokes stress of η/s(T) as a plasma with quarks cools', async () => {
  const settings = { times: [0, 20], nf: 3, collisions: 'rta', etaOverS: '0.08*(1 + (0.1/T)^2)' };
  const { e, pi } = (await run(100, settings)).frames[1].fluid;
  const temperature = temperatureOf(plasmaOf(3), e[0]);
  const etaOverS = ((-9 / 16) * pi.zz[0] * 20 * temperature) / (e[0] * HBAR_C);
  expect(etaOverS / (0.08 * (1 + (0.1 / temperature) ** 2))).toBeCloseTo(1, 1);
});

it('starts the closure from τ = 0 with the rate of each cell’s T at its own τ₀', async () => {
  const own = (await run(1, { times: [1, 1.01] })).settings.etaOverS;
  // The plasma is above 0.5 GeV when it forms, and below 0.4 GeV in the end.
  const etaOverS = 'T > 0.5 ? 0.3 : 0.1';
  const first = glasmaTime(30, own / 0.3);
  const usual = await run(30 / first, { times: [first, 1.2], etaOverS, timeStep: 0.05 });
  const { observables } = await run(30, { times: [0, 1.2], etaOverS, timeStep: 0.05 });
  expect(observables.energy[1] / usual.observables.energy[1]).toBeCloseTo(1, 2.3);
});

it('gives a dilute event the same flow, however long before it forms the lattice takes over', async () => {
  const formula = '12*exp(-x^2) + 15*exp(-(x-1)^2/0.2)';
  const settings = { times: [0, 1], fixedGrid: true, azimuths: 12 };
  const flowFrom = async (latticeFrom) =>
    (await run(formula, { ...settings, latticeFrom }, squareLattice(7, 48, 1))).observables.v2[1];
  expect((await flowFrom(0.03)) / (await flowFrom(0.12))).toBeCloseTo(1, 1.5);
});

it('takes a formula without T as that very number', async () => {
  const rta = { times: [0.2, 0.4], collisions: 'rta' };
  const [formula, number] = [
    await run(50, { ...rta, etaOverS: '1/4' }),
    await run(50, { ...rta, etaOverS: 0.25 }),
  ];
  expect(formula.frames).toEqual(number.frames);
});

it.each([
  ['0.08 + T - 0.154', /is -0.000\d+ at T = 0.07\d+ GeV.*max\(0.08/],
  ['sqrt(T - 0.1)', /is NaN at T = 0.09|is NaN at T = 0.1 /],
  ['1 - 1', /which is 0/],
  ['0,16', /Give a positive number, such as 0.16, or a formula in T/],
  ['0.1*tau', /etaOverS.* formula in T.*"tau" is not a variable/],
])('refuses η/s = %s', async (etaOverS, message) => {
  await expect(run(1, { times: [0.2, 1], collisions: 'rta', etaOverS })).rejects.toThrow(message);
});
