// What the steppers rely on, in every implementation of CollisionKernel.
import { createRandom } from '@ektlab/base';
import { moments, occupancyAt, sampleOnGrid, speciesParts, type Grid } from '@ektlab/grids';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import type { CollisionKernel } from '../collision-kernel.js';

/** What a kernel claims beyond the contract. A claim that it does not make must be false. */
export interface KernelClaims {
  readonly conservesEnergy: boolean;
  /** Whether it has `linearize`. */
  readonly implicitSolve: boolean;
}

/** A squeezed state at rest, well away from equilibrium. */
function squeezedState(grid: Grid, seed: number): Float64Array {
  const random = createRandom(seed, 'contract');
  const [a, b, c] = [0, 1, 2].map(() => random.uniform(0.75, 1.6));
  const amplitude = random.uniform(1.3, 2);
  return sampleOnGrid(grid, (p, cosTheta, phi, species) => {
    const across = Math.sqrt(1 - cosTheta ** 2) * Math.hypot(a * Math.cos(phi), b * Math.sin(phi));
    const own = species.statistics === 'bose' ? amplitude : 1 / amplitude;
    return own * occupancyAt(species, p * Math.hypot(across, c * cosTheta));
  });
}

/** States in which f is exactly 0 in places, or a fermion's is exactly 1. */
function statesAtBounds(grid: Grid): Float64Array[] {
  const { plasma, rays } = grid;
  return plasma.species.flatMap((species, at) => {
    const filled = (value: number, start: number, end?: number): Float64Array => {
      const f = squeezedState(grid, 3);
      speciesParts(grid, f)[at].fill(value, start, end);
      return f;
    };
    return [
      filled(0, -3 * rays),
      ...(plasma.species.length > 1 ? [filled(0, 0)] : []),
      ...(species.statistics === 'fermi' ? [filled(1, 0, 3 * rays)] : []),
    ];
  });
}

/** Declares the tests that the kernel from `create` must pass. */
export function describeKernelContract(
  name: string,
  create: () => Promise<CollisionKernel>,
  claims: KernelClaims,
): void {
  describe(name, () => {
    let kernel: CollisionKernel;
    const state = (seed: number) => squeezedState(kernel.grid, seed);
    const energyOf = (values: Float64Array) => moments(kernel.grid, values).energy;
    beforeAll(async () => void (kernel = await create()));
    afterAll(() => kernel.close());

    test('gives a finite rate for each node, and leaves the state as it was', async () => {
      const f = state(1);
      const { elastic, inelastic } = await kernel.evaluate(f);
      expect(f).toEqual(state(1));
      for (const rate of [elastic, inelastic]) {
        expect(rate).toHaveLength(kernel.grid.size);
        expect(rate.every(Number.isFinite)).toBe(true);
      }
    });

    test(claims.conservesEnergy ? 'conserves energy' : 'does not conserve energy', async () => {
      const { elastic, inelastic } = await kernel.evaluate(state(1));
      for (const rate of [elastic, inelastic]) {
        const isConserved = Math.abs(energyOf(rate)) <= 1e-9 * energyOf(rate.map(Math.abs));
        expect(isConserved).toBe(claims.conservesEnergy);
      }
    });

    test('is a pure function between resamplings, and never overwrites a result', async () => {
      await kernel.resample?.(state(1));
      const first = await kernel.evaluate(state(1));
      const copy = structuredClone(first);
      expect(await kernel.evaluate(state(2))).not.toEqual(copy);
      expect(first).toEqual(copy);
      expect(await kernel.evaluate(state(1))).toEqual(copy);
    });

    test('takes a state with an empty tail, an empty species or full levels', async () => {
      for (const f of statesAtBounds(kernel.grid)) {
        const { elastic, inelastic } = await kernel.evaluate(f);
        expect([...elastic, ...inelastic].every(Number.isFinite)).toBe(true);
      }
    });

    test('refuses a state of another size', async () => {
      await expect(kernel.evaluate(new Float64Array(3))).rejects.toMatchObject({
        name: 'InputError',
      });
    });

    if (!claims.implicitSolve) {
      test('offers no implicit solve', () => expect(kernel.linearize).toBeUndefined());
      return;
    }

    function solveWith(step: number) {
      if (!kernel.linearize) throw new Error('The kernel has no linearize.');
      return kernel.linearize(state(1), step);
    }

    test('has an implicit solve that keeps energy and outlasts evaluations', async () => {
      const solve = solveWith(0.1);
      const x = solve(state(2));
      await kernel.evaluate(state(3));
      expect(solve(state(2))).toEqual(x);
      expect(energyOf(x) / energyOf(state(2))).toBeCloseTo(1, 12);
    });

    test('moves its right side in proportion to a short step, as 1 − step J does', () => {
      const b = state(2);
      const moved = (step: number) =>
        energyOf(solveWith(step)(b).map((value, node) => Math.abs(value - b[node])));
      expect(moved(2e-6) / moved(1e-6)).toBeCloseTo(2, 1);
    });
  });
}
