import { createRandom } from '@ektlab/base';
import { drawState, familySchema } from '@ektlab/datasets';
import { createGrid } from '@ektlab/grids';
import { expect, it } from 'vitest';
import { createDenseEncoder } from './encoding.js';
import { createSettledEncoder } from './settled-rows.js';

it.each([
  [[17], 'peaks'],
  [[9, 7, 7], 'kurkela-zhu'],
  [[8, 6, 8], 'kurkela-zhu'],
])("gives the dense encoder's bits on %j", (shape, kind) => {
  const [grid, random] = [createGrid({ shape }), createRandom('settled')];
  const f = drawState(familySchema.parse({ kind }), grid, random);
  const rate = Float32Array.from(f, () => random.normal());
  const { inputs, targets } = createDenseEncoder(grid, grid)(f);
  const wanted = { inputs, targets: targets(Float64Array.from(rate)) };
  expect(createSettledEncoder(grid)({ f, rate }, new Float32Array(2 * grid.size))).toEqual(wanted);
});
