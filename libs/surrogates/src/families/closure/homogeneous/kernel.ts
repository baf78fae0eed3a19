import { InputError } from '@ektlab/base';
import type { ReducedKernel } from '@ektlab/evolution';
import { moments, type Grid } from '@ektlab/grids';
import { physicsOn } from '@ektlab/kernels';
import type { Model } from '../../../family/model.js';
import { closureViscosity } from '../cell/closure.js';
import { closureOf } from '../cell/model.js';
import { createEvolver } from './evolution.js';
import { expandedGrid, standIn, standInGrid } from './stand-in.js';
import { homogeneousStart } from './start.js';

/** A closure for homogeneous plasmas whose first state is given on `grid`. */
export function openClosureKernel(model: Model, grid: Grid): ReducedKernel {
  const closure = closureOf(model);
  return {
    grid,
    physics: physicsOn(grid, model.physics),
    etaOverS: closureViscosity(closure),
    async evaluate() {
      throw new InputError(
        'A closure has no ∂f/∂t: it evolves three moments on each ray, by both kernels at once. Use `evolve` with it, or leave out --model.',
      );
    },
    beginReduced({ f, t: first, until, expansion, momentsOnly, onState, onRays }) {
      const start = homogeneousStart(grid, f, { times: [first, until], expansion });
      const advanceTo = createEvolver(closure, { onState, onRays })(start);
      const { energy } = moments(grid, f);
      // Under expansion T is read off the grid, which must therefore stay fine.
      const holder = momentsOnly && !expansion ? standInGrid(grid) : grid;
      return async (t) => {
        if (t === first) return { t, grid, f };
        const frame = advanceTo(t);
        const scaled = expansion ? expandedGrid(holder, t / first) : holder;
        const state = standIn(scaled, frame);
        if (expansion) return { t, grid: scaled, f: state };
        // Single precision keeps the energy to 10⁻⁶ or so, and a box is held to less.
        const rounding = energy / frame.moments.energy;
        const factor = Math.abs(rounding - 1) < 1e-4 ? rounding : 1;
        return { t, grid: holder, f: state.map((x) => x * factor) };
      };
    },
    close: async () => {},
  };
}
