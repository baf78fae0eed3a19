// The step of rta.ts written plainly, in double precision: the tests' reference.
import { GLUON_PLASMA } from '@ektlab/grids';
import { landauFlow, type Flow } from '../../fields/landau.js';
import { HBAR_C, temperatureOf } from '../../fields/units.js';
import { matrixOf, solvePositive } from '../../rays/linear-system.js';
import { chargeCount, tensorOfRays } from '../../rays/rays.js';
import type { CollisionStep } from '../collisions.js';

/** For a cell that has a rest frame, and a flow that Newton's method reaches undamped. */
export function createPlainRelaxation(
  etaOverS: number,
  { rays, duration }: CollisionStep,
): (values: Float32Array) => void {
  const { count, x, y, z, share } = rays;
  const charges = chargeCount(z);
  const [progress, relaxed, slopes] = [0, 1, 2].map(() => new Float64Array(count));

  function setProgress({ e, ut, ux, uy, uz }: Flow): void {
    const collisions = (duration * temperatureOf(GLUON_PLASMA, e)) / (5 * etaOverS * HBAR_C);
    for (let ray = 0; ray < count; ray++) {
      const own = collisions * (ut - ux * x[ray] - uy * y[ray] - uz * z[ray]);
      progress[ray] = Math.min(own / (1 + own / 2), 1);
    }
  }

  function equilibriumOf({ e, ut, ux, uy, uz }: Flow): number[] {
    return [ut, -ux, -uy, -uz].map((u) => u / e ** 0.25);
  }

  /** Goes `way` of each ray's progress towards (a + b·n)⁻⁴. `slopes` are −¼ of the derivative by a. */
  function relax(values: Float32Array, [a, bx, by, bz]: number[], way: number): void {
    for (let ray = 0; ray < count; ray++) {
      const inverse = 1 / (a + bx * x[ray] + by * y[ray] + bz * z[ray]);
      const equilibrium = inverse * inverse * inverse * inverse;
      relaxed[ray] = values[ray] + way * progress[ray] * (equilibrium - values[ray]);
      slopes[ray] = progress[ray] * equilibrium * inverse;
    }
  }

  return (values) => {
    const before = tensorOfRays(rays, values);
    const first = landauFlow(before);
    setProgress(first);
    relax(values, equilibriumOf(first), 0.5);
    const { tt, tx, ty, tz } = before;
    const middle = landauFlow({ ...tensorOfRays(rays, relaxed), tt, tx, ty, tz });
    setProgress(middle);

    let parameters = equilibriumOf(middle);
    for (let iteration = 0; iteration < 20; iteration++) {
      relax(values, parameters, 1);
      const step = new Float64Array(4);
      for (let ray = 0; ray < count; ray++) {
        const change = share[ray] * (relaxed[ray] - values[ray]);
        step[0] += change;
        step[1] += change * x[ray];
        step[2] += change * y[ray];
        if (charges > 3) step[3] += change * z[ray];
      }
      solvePositive(matrixOf(tensorOfRays(rays, slopes), charges), step.subarray(0, charges));
      if (Math.hypot(...step) < 2e-3 * parameters[0]) {
        for (let ray = 0; ray < count; ray++) {
          values[ray] =
            relaxed[ray] -
            slopes[ray] * (step[0] + step[1] * x[ray] + step[2] * y[ray] + step[3] * z[ray]);
        }
        return;
      }
      parameters = parameters.map((value, at) => value + step[at] / 4);
    }
    throw new Error('No equilibrium was found.');
  };
}
