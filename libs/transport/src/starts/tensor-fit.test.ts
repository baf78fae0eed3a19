import fc from 'fast-check';
import { expect, test } from 'vitest';
import { landauFlow } from '../fields/landau.js';
import { largestDifference } from '../fields/statistics.js';
import { TENSOR_COMPONENTS, tensorAt } from '../fields/tensor.js';
import {
  createRayFan,
  GEOMETRIES,
  raysAt,
  tensorOfRays,
  wholeSphere,
  isEven,
} from '../rays/rays.js';
import { movingCell } from '../testing/cases.js';
import { createTensorFit } from './tensor-fit.js';

const between = (min, max) => fc.double({ min, max, noNaN: true });
const RAYS = fc
  .record({
    geometry: fc.constantFrom(...GEOMETRIES),
    azimuths: fc.constantFrom(8, 12, 20, 64),
    isWhole: fc.boolean(),
  })
  .map((own) => {
    const fan = createRayFan({ ...own, from: 1, to: 3, squeeze: 40, polarStep: 0.5 });
    return raysAt(own.isWhole ? wholeSphere(fan) : fan, 1);
  });

function fitted(rays, tensor) {
  const energies = new Float64Array(rays.count);
  createTensorFit(rays)(tensor, energies);
  expect(Math.min(...energies)).toBeGreaterThan(0);
  return tensorOfRays(rays, energies);
}

test('T^ττ and T^τi are matched by positive energies, whatever the stresses are', () => {
  const stress = between(-3, 3);
  const flux = between(-0.63, 0.63);
  const tensors = fc.record({ tx: flux, ty: flux, xx: stress, xy: stress, yy: stress, zz: stress });
  const odds = fc.record({ tz: between(-0.95, 0.95), xz: stress, yz: stress });
  fc.assert(
    fc.property(RAYS, tensors, odds, (rays, even, odd) => {
      const tensor = { ...even, tt: 1, ...(isEven(rays.z) ? { tz: 0, xz: 0, yz: 0 } : odd) };
      tensor.tx *= Math.sqrt(1 - tensor.tz ** 2);
      tensor.ty *= Math.sqrt(1 - tensor.tz ** 2);
      const { tt, tx, ty, tz } = fitted(rays, tensor);
      expect(Math.hypot(tt - 1, tx - tensor.tx, ty - tensor.ty, tz - tensor.tz)).toBeLessThan(1e-6);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('the whole tensor of a smooth distribution is matched', () => {
  const harmonic = between(-1, 1);
  fc.assert(
    fc.property(
      RAYS,
      harmonic,
      harmonic,
      between(-5, 60),
      harmonic,
      (rays, flow, shear, flat, odd) => {
        const along = isEven(rays.z) ? 0 : odd;
        const { x, y, z } = rays;
        const energies = x.map((_, ray) =>
          Math.exp(
            flow * x[ray] +
              shear * x[ray] * y[ray] -
              flat * z[ray] ** 2 +
              along * z[ray] * (3 + 2 * y[ray]),
          ),
        );
        const tensor = tensorOfRays(rays, energies);
        const own = fitted(rays, tensor);
        for (const name of TENSOR_COMPONENTS) {
          expect(Math.abs(own[name] - tensor[name]) / tensor.tt).toBeLessThan(1e-5);
        }
      },
    ),
    { seed: 2, numRuns: 100 },
  );
});

test('T^xz and T^yz are kept where P_L is negative, and P_L gives way', () => {
  const fan = createRayFan({
    geometry: 'bjorken',
    from: 0.2,
    to: 1,
    squeeze: 40,
    azimuths: 24,
    polarStep: 0.5,
  });
  const odd = { tz: 0.07, xz: -0.06, yz: 0.08 };
  const tensor = { tt: 1, tx: 0.1, ty: 0, xx: 0.6, xy: 0.05, yy: 0.5, zz: -0.1, ...odd };
  const own = fitted(raysAt(wholeSphere(fan), 0.2), tensor);
  for (const name of ['tz', 'xz', 'yz']) expect(own[name]).toBeCloseTo(odd[name], 4);
  // A positive distribution has at least T^τz² + C_iz (C⁻¹)_ij C_jz, which is 0.03 here.
  expect(own.zz).toBeGreaterThan(0.03);
  expect(own.zz).toBeLessThan(0.05);
});

test.each([1, -2.5, 4])(
  'an ideal fluid at a rapidity of %f along the beam keeps its e',
  (rapidity) => {
    const fan = createRayFan({
      geometry: 'bjorken',
      from: 1,
      to: 20,
      squeeze: 10,
      azimuths: 12,
      polarStep: 0.35,
    });
    const { tensor } = movingCell(1, Math.tanh(rapidity), Math.PI / 2);
    const { e, uz } = landauFlow(fitted(raysAt(wholeSphere(fan), 1), tensorAt(tensor, 0)));
    expect(e).toBeCloseTo(1, 2);
    expect(Math.asinh(uz)).toBeCloseTo(rapidity, 2);
  },
);

test('a tilted sheet off the equator has the same energy at each azimuth on finer rings', () => {
  const odd = { tz: 0.15, xz: 0.06, yz: 0 };
  const tensor = { tt: 1, tx: 0, ty: 0, xx: 0.5, xy: 0, yy: 0.5, zz: 0, ...odd };
  const [coarse, fine] = [0.35, 0.1].map((polarStep) => {
    const span = { geometry: 'bjorken', from: 1, to: 3 } as const;
    const rays = raysAt(
      wholeSphere(createRayFan({ ...span, squeeze: 40, azimuths: 24, polarStep })),
      1,
    );
    const [energies, around] = [new Float64Array(rays.count), new Float64Array(24)];
    createTensorFit(rays)(tensor, energies);
    energies.forEach((energy, ray) => (around[ray % 24] += 24 * rays.share[ray] * energy));
    return around;
  });
  expect(largestDifference(coarse, fine)).toBeLessThan(0.01);
});
