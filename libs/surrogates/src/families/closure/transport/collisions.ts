import { channelsOf, energyPerMoment, type CollisionModel } from '@ektlab/transport';
import type { Model } from '../../../family/model.js';
import { POWERS, thermalMoments } from '../cell/channels.js';
import { closureViscosity, type Closure } from '../cell/closure.js';
import { closureOf } from '../cell/model.js';
import { programOf, type CoreProgram } from '../cell/program.js';
import { limitsOf } from '../cell/range.js';
import { createClosureCollisions, type ClosureSettings } from './cells.js';

/** For a core that takes a ray's channels as transport holds them. */
export function programForEvents(closure: Closure): CoreProgram {
  const thermal = thermalMoments(closure.plasma);
  const units = channelsOf(closure.plasma, POWERS).map(
    ({ species }, at) => 1 / (energyPerMoment(species) * thermal[at]),
  );
  return programOf(closure, units);
}

/** `etaOverS` scales the rate of collisions. The kernel's own unless given. */
export function closureCollisions(model: Model, etaOverS?: number): CollisionModel {
  const closure = closureOf(model);
  const { plasma, lambda } = closure;
  const cells = model.cells ?? closure.cells;
  const own = closureViscosity(closure);
  const speed = own / (etaOverS ?? own);
  const collisions: CollisionModel<ClosureSettings> = {
    name: 'closure',
    plasma,
    channels: channelsOf(plasma, POWERS),
    rate: 1 / (5 * (etaOverS ?? own)),
    limits: limitsOf(cells),
    settings: { program: programForEvents(closure), lambda, cells, speed },
    kernel: { lambda, speed },
    approximate: true,
    worker: 'closure',
    create: createClosureCollisions,
  };
  return collisions;
}
