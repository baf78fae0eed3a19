// The closure in the cells of an event. A ray's channels are its three moments, in the units of
// its energy times powers of GeV.
import { GLUON, GLUON_PLASMA } from '@ektlab/grids';
import { channelsOf, energyPerMoment, HBAR_C, startSpectrum } from '@ektlab/transport';
import type { CollisionModel, Collisions, RunOutline } from '@ektlab/transport';
import type { Model } from '../../../family/model.js';
import { POWERS, THERMAL_MOMENTS } from '../cell/channels.js';
import { closureViscosity, type Closure } from '../cell/closure.js';
import { ClosureCore } from '../cell/core.js';
import { closureOf } from '../cell/model.js';
import { createRangeCheck, limitsOf } from '../cell/range.js';

interface ClosureSettings extends ReturnType<typeof closureOf> {
  /** The factor on the kernel's rates. */
  readonly speed: number;
}

/** A core that takes a ray's channels as transport holds them. */
export function coreForEvents(closure: Closure): ClosureCore {
  const units = THERMAL_MOMENTS.map((thermal) => 1 / (energyPerMoment(GLUON) * thermal));
  return new ClosureCore(closure, units);
}

export function createClosureCollisions(settings: ClosureSettings, run: RunOutline): Collisions {
  const { lambda, speed, cells } = settings;
  const core = coreForEvents(settings);
  const check = createRangeCheck(cells);
  const spectrum = startSpectrum(GLUON, run.start, lambda);
  const [number, energy, p2] = POWERS.map(spectrum.moment);
  return {
    fill(values, energies) {
      const count = energies.length;
      for (let ray = 0; ray < count; ray++) {
        const scale = spectrum.scale(energies[ray]);
        values[ray] = scale > 0 ? (energies[ray] * number) / (energy * scale) : 0;
        values[count + ray] = energies[ray];
        values[2 * count + ray] = (energies[ray] * p2 * scale) / energy;
      }
    },
    prepare({ rays, duration }) {
      core.setRays(rays);
      return (block, paces) =>
        block.map((values, at) => {
          if (!core.load(values)) return 1;
          const outside = check(core.describe());
          core.collide(((paces?.[at] ?? 1) * speed * duration) / HBAR_C, values);
          return outside;
        });
    },
  };
}

/** `etaOverS` scales the rate of collisions. The kernel's own unless given. */
export function closureCollisions(model: Model, etaOverS?: number): CollisionModel {
  const closure = closureOf(model);
  const cells = model.cells ?? closure.cells;
  const own = closureViscosity(closure);
  const collisions: CollisionModel<ClosureSettings> = {
    name: 'closure',
    plasma: GLUON_PLASMA,
    channels: channelsOf(GLUON_PLASMA, POWERS),
    rate: 1 / (5 * (etaOverS ?? own)),
    limits: limitsOf(cells),
    settings: { ...closure, cells, speed: own / (etaOverS ?? own) },
    kernel: { lambda: closure.lambda, speed: own / (etaOverS ?? own) },
    approximate: true,
    worker: 'closure',
    create: createClosureCollisions,
  };
  return collisions;
}
