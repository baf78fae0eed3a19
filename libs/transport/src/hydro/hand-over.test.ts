import fc from 'fast-check';
import { expect, it } from 'vitest';
import { landauMatchField } from '../fields/landau.js';
import {
  createTensorField,
  setTensorAt,
  TENSOR_COMPONENTS,
  tensorAt,
  type Tensor,
} from '../fields/tensor.js';
import {
  assertSound,
  inverseReynoldsField,
  regulate,
  regulatorChange,
  shareBeyondHydro,
  withTimelikeFlux,
} from './hand-over.js';

function frameOf(cells: Partial<Tensor>[]) {
  const given = createTensorField(cells.length, TENSOR_COMPONENTS);
  cells.forEach((cell, at) => setTensorAt(given, at, cell));
  const tensor = withTimelikeFlux(given);
  return { time: 1, tensor, fluid: landauMatchField(tensor) };
}

const atRest = (tt: number, zz: number) => ({
  tt,
  tx: 0,
  ty: 0,
  xx: (tt - zz) / 2,
  xy: 0,
  yy: (tt - zz) / 2,
  zz,
});

it('counts the energy of cells with a large π or no rest frame as beyond hydrodynamics', () => {
  const beam = { tt: 1, tx: 1, ty: 0, xx: 1, xy: 0, yy: 0, zz: 0 };
  const tensor = createTensorField(4);
  // Their inverse Reynolds numbers are 0, 1/2 and 1.
  [atRest(3, 1), atRest(12, 2), atRest(4, 0), beam].forEach((cell, at) =>
    setTensorAt(tensor, at, cell),
  );
  expect(shareBeyondHydro({ time: 1, tensor, fluid: landauMatchField(tensor) })).toBeCloseTo(
    5 / 20,
    12,
  );
});

it('reports the energy that the regulator changes in a moving cell', () => {
  // e = 6 and π^xx = 1 at rest, boosted to γv = 0.75, so that π^ττ = 0.5625.
  const moving = { tt: 11.0625, tx: 8.4375, ty: 0, xx: 8.0625, xy: 0, yy: 2, zz: 1 };
  expect(regulatorChange(frameOf([moving]), 0)).toBeCloseTo(0.5625 / 11.0625, 12);
  expect(regulatorChange(frameOf([moving]), 1)).toBe(0);
});

it('hands over any traceless tensor as a sound fluid, with π within the limit and transverse', () => {
  const part = fc.integer({ min: -120, max: 120 }).map((value) => value / 100);
  const odd = fc.oneof(fc.constant({}), fc.record({ tz: part, xz: part, yz: part }));
  const even = fc.record({ tx: part, ty: part, xx: part, xy: part, yy: part });
  fc.assert(
    fc.property(even, odd, part, (some, others, limit) => {
      const frame = frameOf([{ tt: 1, ...some, ...others, zz: 1 - some.xx - some.yy }]);
      const fluid = regulate(frame.fluid, Math.abs(limit));
      assertSound({ ...frame, fluid });
      const [ut, ux, uy, uz] = [fluid.ut, fluid.ux, fluid.uy, fluid.uz].map(([value]) => value);
      const [{ tt, tx, ty, tz }, pi] = [frame.tensor, fluid.pi].map((each) => tensorAt(each, 0));
      expect(Math.hypot(tx, ty, tz)).toBeLessThan(tt);
      expect(inverseReynoldsField(fluid)[0]).toBeLessThanOrEqual(Math.abs(limit) + 1e-6);
      expect(pi.tx * ut - pi.xx * ux - pi.xy * uy - pi.xz * uz).toBeCloseTo(0, 7);
      expect(pi.tz * ut - pi.xz * ux - pi.yz * uy - pi.zz * uz).toBeCloseTo(0, 7);
      expect(pi.tt - pi.xx - pi.yy - pi.zz).toBeCloseTo(0, 7);
    }),
    { seed: 1, numRuns: 500 },
  );
});
