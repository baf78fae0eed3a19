// What the closure's benchmarks share: its collisions, and the report of an event's errors.
import { EVENT_TOLERANCES, solveEvent } from '@ektlab/surrogates/testing';
import { eventErrors, inCellsOf, loadEnsemble, loadModel, lookOf } from '@ektlab/surrogates';
import type { DrawnEvent, EventErrors, EventLook, Model } from '@ektlab/surrogates';
import { planTransport, rtaCollisions, solverCollisions, transport } from '@ektlab/transport';
import type { CollisionModel, InitialEvent } from '@ektlab/transport';
import { report } from './report.js';
import { solverReference } from './solver-reference.js';

/** EKTLAB_MODEL may name another ensemble than the pretrained one, and EKTLAB_MODEL_QCD one with quarks. */
export function ensembleFor(nf = 0): string {
  return (nf ? process.env.EKTLAB_MODEL_QCD : process.env.EKTLAB_MODEL) ?? 'closure';
}

/** The network that `transport` runs, with the range that validation has shown. */
export async function firstMember(nf = 0): Promise<Model> {
  const { members, manifest } = await loadEnsemble(ensembleFor(nf), { nf });
  return { ...(await loadModel(members[0].elastic)), cells: manifest.cells };
}

export const first = await firstMember();

export function collisionsOf(model: Model, etaOverS?: number): CollisionModel {
  const collisions = inCellsOf(model.family)?.collisions(model, etaOverS);
  if (!collisions) throw new Error(`The ${model.family} family is no closure.`);
  return collisions;
}

/** The solver's run at the resolution that it chooses. Each cell draws its own scatterings, so that their noise averages out. */
async function solve(
  event: InitialEvent,
  options: DrawnEvent['options'],
  events: number,
): Promise<EventLook[]> {
  const { physics } = first;
  const collisions = await solverCollisions({ physics });
  const { resolution } = await planTransport(event, { ...options, collisions });
  const drawn = { name: '', kind: '', lambda: physics.lambda, event, options };
  return (await solveEvent(drawn, { physics, events, seed: 0 }, resolution)).frames.map(lookOf);
}

/** The closure for gluons against the solver with so many scatterings, and `rta` at its η/s for comparison. */
export async function compareWithSolver(
  label: string,
  event: InitialEvent,
  options: DrawnEvent['options'],
  events: number,
): Promise<void> {
  const inputs = [event.lattice, options, events, first.physics];
  const truth = await solverReference(label, inputs, () => solve(event, options, events));
  const run = async (collisions: CollisionModel): Promise<EventLook[]> =>
    (await transport(event, { ...options, collisions })).frames.map(lookOf);
  const rta = rtaCollisions(inCellsOf(first.family)?.viscosity(first) ?? NaN);
  const own = eventErrors(await run(collisionsOf(first)), truth);
  const relaxed = eventErrors(await run(rta), truth);
  for (const name of Object.keys(own) as (keyof EventErrors)[]) {
    const atMost = 100 * EVENT_TOLERANCES[name];
    report(`${label}, ${name}: closure`, 100 * (own[name] ?? NaN), '%', { atMost });
    report(`${label}, ${name}: rta`, 100 * (relaxed[name] ?? NaN), '%');
  }
}
