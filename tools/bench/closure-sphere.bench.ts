// What the whole sphere of rays costs the closure, beside a run that is even in p_z.
import { cellOf, ClosureCore, closureOf, RAYS, SPHERE } from '@ektlab/surrogates/testing';
import { timed } from '../clock.js';
import { first } from './closure-cases.js';
import { report } from './report.js';

/** The processor time for a ray of a cell that is even in p_z, on all rays over that on half of them. */
async function costOfRay(): Promise<number> {
  const core = new ClosureCore(closureOf(first));
  const least = [Infinity, Infinity];
  for (let round = 0; round < 12; round++) {
    for (const [at, rays] of [RAYS, SPHERE].entries()) {
      const { moments } = cellOf((x, _, z) => [1 / (1 - 0.3 * x) / Math.hypot(1, 3 * z), 1], rays);
      const after = moments.slice();
      core.setRays(rays);
      const { seconds } = await timed(() => {
        for (let call = 0; call < 200; call++) if (core.load(moments)) core.collide(0.1, after);
      });
      least[at] = Math.min(least[at], seconds / rays.count);
    }
  }
  return least[1] / least[0];
}

report("A ray's collisions, whole sphere ÷ half", await costOfRay(), 'times', { atMost: 1.5 });
