import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TENSOR_COMPONENTS } from '../fields/tensor.js';
import { createRayFan, GEOMETRIES, raysAt, tensorOfRays } from '../rays/rays.js';
import { createTensorFit } from './tensor-fit.js';

const between = (min, max) => fc.double({ min, max, noNaN: true });
const RAYS = fc
  .record({ geometry: fc.constantFrom(...GEOMETRIES), azimuths: fc.constantFrom(8, 12, 20, 64) })
  .map((own) => raysAt(createRayFan({ ...own, from: 1, to: 3, squeeze: 40, polarStep: 0.5 }), 1));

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
  fc.assert(
    fc.property(RAYS, tensors, (rays, tensor) => {
      const { tt, tx, ty } = fitted(rays, { ...tensor, tt: 1 });
      expect(Math.hypot(tt - 1, tx - tensor.tx, ty - tensor.ty)).toBeLessThan(1e-6);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('the whole tensor of a smooth distribution is matched', () => {
  const harmonic = between(-1, 1);
  fc.assert(
    fc.property(RAYS, harmonic, harmonic, between(-5, 60), (rays, flow, shear, flat) => {
      const { x, y, z } = rays;
      const energies = x.map((_, ray) =>
        Math.exp(flow * x[ray] + shear * x[ray] * y[ray] - flat * z[ray] ** 2),
      );
      const tensor = tensorOfRays(rays, energies);
      const own = fitted(rays, tensor);
      for (const name of TENSOR_COMPONENTS) {
        expect(Math.abs(own[name] - tensor[name]) / tensor.tt).toBeLessThan(1e-5);
      }
    }),
    { seed: 2, numRuns: 100 },
  );
});
