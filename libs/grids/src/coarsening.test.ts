import { createRandom } from '@ektlab/base';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createCoarsening } from './coarsening.js';
import { createGrid } from './create-grid.js';
import { thermalState } from './equilibrium.js';
import * as grids from './index.js';
import { moments } from './moments.js';
import * as states from './testing/states.js';

const anyGrid = fc
  .array(fc.integer({ min: 4, max: 12 }), { minLength: 1, maxLength: 3 })
  .map((shape) => createGrid({ shape, pmin: 0.1 }));

describe('coarsening', () => {
  it('has the overlaps of wedges as its weights', () => {
    const [fine, coarse] = [
      [1, 2, 3, 4, 5, 6, 7],
      [1, 3, 5, 7],
    ].map((p) => grids.gridFromNodes({ p, cosTheta: [0], phiCount: 1 }));
    const oneParticle = fine.volume.map((volume, node) => (node === 2 ? 1 / volume : 0));
    const f = createCoarsening(fine, coarse).apply(oneParticle);
    [1 / 12, 5 / 6, 1 / 12, 0].forEach((share, node) =>
      expect(f[node] * coarse.volume[node]).toBeCloseTo(share, 14),
    );
  });

  it('conserves number between any two grids', () => {
    fc.assert(
      fc.property(anyGrid, anyGrid, fc.nat(), (fine, coarse, seed) => {
        const random = createRandom(seed);
        const f = fine.volume.map(() => random.uniform());
        const { number } = moments(coarse, createCoarsening(fine, coarse).apply(f));
        expect(number / moments(fine, f).number).toBeCloseTo(1, 12);
      }),
      { ...states.SEEDED, numRuns: 50 },
    );
  });

  it('takes equilibrium exactly to equilibrium when asked to', () => {
    fc.assert(
      fc.property(anyGrid, anyGrid, states.between(0.5, 2), (fine, coarse, temperature) => {
        const coarsening = createCoarsening(fine, coarse);
        const f = coarsening.applyKeepingEquilibrium(thermalState(fine, temperature), temperature);
        expect(f).toEqual(thermalState(coarse, temperature));
      }),
      states.SEEDED,
    );
  });

  it("keeps a tilted state and its energy between the paper's grids", () => {
    const fine = createGrid({ shape: [64, 63, 63] });
    const coarse = createGrid({ shape: [32, 25, 25] });
    const state = states.turned(states.squeezed([0.8, 1, 1.4]), [0.4, 0.9, 2]);
    const [f, exact] = [fine, coarse].map((grid) => states.sampleCartesian(grid, state));
    const coarsening = createCoarsening(fine, coarse);
    const energyRatio = moments(coarse, coarsening.apply(f)).energy / moments(fine, f).energy;
    expect(Math.abs(energyRatio - 1)).toBeLessThan(1e-3);
    const kept = coarsening.applyKeepingEquilibrium(f, 1);
    // Ω averages over a coarse cell, and so differs from the value at its node.
    expect(states.misplacedEnergy(coarse, kept, exact)).toBeLessThan(0.03);
  });

  it('refuses grids with different cutoffs', () => {
    expect(() =>
      createCoarsening(createGrid({ shape: [16] }), createGrid({ shape: [8], pmax: 10 })),
    ).toThrow('same pmin and pmax');
  });
});
