// Where the members of an ensemble know least: on which events, and on which of their cells.
import { jackknife } from '@ektlab/evolution';
import { range, sum } from 'd3-array';
import { eventErrors, inTolerances, type EventLook } from '../../../family/event-errors.js';
import type { Model } from '../../../family/model.js';
import type { DrawnEvent } from '../../../family/own-data.js';
import type { Cell } from '../cell/cell.js';
import { POWERS } from '../cell/channels.js';
import { fastestRate } from '../cell/closure.js';
import { ClosureCore } from '../cell/core.js';
import { closureOf } from '../cell/model.js';
import { runClosure } from './runs.js';

/** The members share its errors, so it can be coarse. */
const RESOLUTION = { azimuths: 16, polarStep: 0.75, timeStep: 0.3, shifts: 1 };

/** The largest distance of any member's run from the first one's, in tolerances. */
export async function spreadOn(members: readonly Model[], drawn: DrawnEvent): Promise<number> {
  const runs: EventLook[][] = [];
  for (const model of members) runs.push(await runClosure(model, drawn, RESOLUTION));
  return Math.max(0, ...runs.slice(1).map((own) => inTolerances(eventErrors(own, runs[0]))));
}

/** In units of the fastest rate: short, and well above single precision. */
const PROBE = 0.1;
/** The share of its energy that a cell near equilibrium is taken to move in that time. */
const LEAST_CHANGE = 1e-3;
/** A cell on which all agree keeps a small chance. */
const LEAST_DOUBT = 1e-3;

/** Gives the members' spread in what collisions do to a cell's energies, relative to what they do. */
export function createDoubt(members: readonly Model[], lambda: number): (cell: Cell) => number {
  const closures = members.map((model) => closureOf(model, lambda));
  const cores = closures.map((closure) => new ClosureCore(closure));
  const rate = fastestRate(closures[0]);
  return ({ rays, moments }) => {
    const results = cores.map((core) => {
      const after = moments.slice();
      core.setRays(rays);
      if (core.load(moments)) core.collide(PROBE / (rate * core.temperature()), after);
      return after;
    });
    const count = rays.share.length;
    const onRays = closures[0].plasma.species.flatMap((_, species) =>
      range(count).map((ray) => {
        const at = (species * POWERS.length + 1) * count + ray;
        const { mean, error } = jackknife(results.map((after) => after[at]));
        const change = Math.abs(mean - moments[at]) + LEAST_CHANGE * moments[at];
        return { spread: rays.share[ray] * error, change: rays.share[ray] * change };
      }),
    );
    const doubt = sum(onRays, ({ spread }) => spread) / sum(onRays, ({ change }) => change);
    return Math.max(doubt || 0, LEAST_DOUBT);
  };
}
