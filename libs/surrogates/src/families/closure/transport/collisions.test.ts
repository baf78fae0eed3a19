import { plasmaOf } from '@ektlab/grids';
import { transport } from '@ektlab/transport';
import { eventOf, largestDifference } from '@ektlab/transport/testing';
import { expect, test } from 'vitest';
import { loadEnsemble } from '../../../ensemble/ensemble.js';
import { loadModel } from '../../../member/model-file.js';
import { randomClosure } from '../testing/random-closure.js';
import { closureCollisions } from './collisions.js';

const plasma = plasmaOf(3);
const { linear, design, network } = randomClosure(1, 0.3, { plasma, hidden: [4] });
const details = { nodes: [{ lambda: 5, linear }], design, cells: {} };
const collisions = closureCollisions(
  { grid: { plasma }, physics: { lambda: 5 }, network, details },
  0.16,
);
const options = { collisions, azimuths: 8, polarStep: 0.8, shifts: 1, workers: 1 };

test('a thermal start with quarks is in equilibrium', async () => {
  const box = { geometry: 'box', start: 'thermal', periodic: true, times: [0, 1] };
  const { frames } = await transport(
    eventOf(1, [1, 1], () => 30),
    { ...options, ...box },
  );
  expect(frames[1].quarkShare[0]).toBeCloseTo(31.5 / 47.5, 4);
});

test.each([30, 0.003])(
  'sparing the faint cells of a lump with a peak of %f changes little',
  async (peak) => {
    const event = eventOf(8, [24, 1], (x) => peak * Math.exp(-x * x));
    const [spared, full] = await Promise.all(
      [true, false].map(async (approximate) => {
        const run = {
          times: [0.2, 1],
          periodic: true,
          timeStep: 0.2,
          collisions: { ...collisions, approximate },
        };
        return (await transport(event, { ...options, ...run })).frames[1];
      }),
    );
    const change =
      largestDifference(spared.tensor.xx, full.tensor.xx) / Math.max(...full.tensor.tt);
    expect(change).toBeGreaterThan(3e-7);
    expect(change).toBeLessThan(3e-4);
    expect(spared.observables.anisotropyRe / full.observables.anisotropyRe).toBeCloseTo(1, 2);
  },
);

test('the pretrained closure makes quarks alike in long and short steps', async () => {
  const { members } = await loadEnsemble('closure-qcd');
  const event = eventOf(1, [1, 1], () => 400);
  for (const { elastic } of members) {
    const trained = closureCollisions(await loadModel(elastic), 0.16);
    const run = { ...options, collisions: trained, periodic: true, times: [0.2, 1.2] };
    const [long, short] = await Promise.all(
      [0.2, 0.02].map(async (timeStep) => (await transport(event, { ...run, timeStep })).frames[1]),
    );
    expect(Math.abs(long.quarkShare[0] - short.quarkShare[0])).toBeLessThan(0.01);
  }
});
