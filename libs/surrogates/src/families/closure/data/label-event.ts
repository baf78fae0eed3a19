// Cells of an event, with their flow, their odd harmonics and their dilute edges. The solver evolves
// the event for as long as a budget lasts, and then it streams freely. A sample of its cells is kept.
// A label is the change over one short further step, and its state is that step's middle.
import { createRandom, deriveSeed } from '@ektlab/base';
import { joined } from '@ektlab/networks';
import { energyPerMoment, HBAR_C, nodeMomenta, rayMoments } from '@ektlab/transport';
import { SOLVER_DEFAULTS, temperatureOf, transport } from '@ektlab/transport';
import type { CollisionModel, CollisionStep, RunOutline } from '@ektlab/transport';
import { leastIndex } from 'd3-array';
import type { DrawnEvent } from '../../../family/own-data.js';
import type { Cell, LabelledCell } from '../cell/cell.js';
import { POWERS, thermalMoments } from '../cell/channels.js';
import { singleCells } from './single-cells.js';
import { createGauge, peakOf, resolutionOf, solverOf, type EventSolving } from './solve-event.js';

/** `events` are the scatterings of a label. Its noise falls faster than their root, so they are best many. */
export interface Labelling extends EventSolving {
  /** The most cells to label. */
  readonly cells: number;
  /** No step of the event's own collisions begins once the solver has taken about so many steps in cells. */
  readonly history: number;
  /** The factor on the usual Kurkela-Zhu amplitude. */
  readonly occupancy?: number;
  /** A further factor on the scatterings of a label, and not on those of the history. */
  readonly effort?: number;
  /** A factor on a cell's chance to be labelled, such as how much an ensemble disagrees on it. */
  doubt?(cell: Cell): number;
}

/** Shares of the last step's peak, below which a cell does not collide, and is not labelled. */
const FAINTEST = { colliding: 0.008, labelled: 0.004 };
/** A cell's chance goes as this power of its share. Faint cells are many, and have other forms. */
const PREFERENCE = 0.7;
/** The history need only be plausible, so it has long steps, and this many times fewer scatterings. */
const TIME_STEP = 0.3;
const FEWER_SCATTERINGS = 8;
/** About the collision times of one of the solver's own steps. */
const SOLVER_STEP = 0.15;
/** The most collision times of a label's step, and of the collisions that a streamed cell makes up for. */
const LONGEST = { label: 0.08, catchingUp: 0.45 };
/** Of the time that it has streamed. The soft modes then have the form that collisions give them. */
const CAUGHT_UP = [0.15, 0.5] as const;

interface Candidate {
  readonly values: Float32Array;
  readonly step: CollisionStep;
  readonly energy: number;
  /** For how long it has had no collisions, in fm. */
  readonly streamed: number;
  /** The largest ones are a weighted sample without replacement. */
  readonly key: number;
}

/** Gives the function that takes the solver's values, at a step, to the closure's. */
function reducer(
  run: RunOutline,
  nodes: number,
  step: CollisionStep,
): (values: Float32Array) => Float32Array {
  const { p } = nodeMomenta(run, nodes, step.time);
  const thermal = thermalMoments(run.plasma);
  return (values) =>
    joined(
      run.plasma.species.flatMap((species, at) =>
        POWERS.map((power, n) => {
          const own = values.subarray(at * p.length, (at + 1) * p.length);
          const unit = energyPerMoment(species) * thermal[at * POWERS.length + n];
          return rayMoments(own, p, step.rays.count, power).map((moment) => moment / unit);
        }),
      ),
    );
}

export async function labelEvent(drawn: DrawnEvent, labelling: Labelling): Promise<LabelledCell[]> {
  const { cells: wanted, history, occupancy = 1, effort, doubt, ...solving } = labelling;
  const { lambda } = drawn;
  const usual = solving.events ?? SOLVER_DEFAULTS.events;
  const precise = await solverOf({ ...solving, events: usual * (effort ?? 1) }, lambda);
  const events = Math.ceil(usual / FEWER_SCATTERINGS);
  const model = await solverOf(
    { ...solving, events, seed: deriveSeed(solving.seed, 'history') },
    lambda,
  );
  // The amplitude goes as 1/λ.
  const filling = await solverOf(solving, lambda / occupancy);
  const nodes = model.channels.length / model.plasma.species.length;
  const random = createRandom(solving.seed, 'cells');
  const kept: Candidate[] = [];
  let label: ((candidate: Candidate) => Promise<LabelledCell | undefined>) | undefined;

  const create: CollisionModel['create'] = (settings, run) => {
    const solver = model.create(settings, run);
    const [cells, gaugeOf] = [singleCells(solver), createGauge(peakOf(drawn))];
    const labeller = singleCells(precise.create(precise.settings, run));
    let [solved, solvedUntil] = [0, run.from];

    /** In fm. No cell collides faster than a thermal one at rest with its T^ττ. */
    const collisionTimeAt = (energy: number): number =>
      HBAR_C / (model.rate * temperatureOf(run.plasma, energy));

    label = async ({ values, step, energy, streamed }) => {
      const collisionTime = collisionTimeAt(energy);
      const lost = Math.min(
        streamed * random.uniform(...CAUGHT_UP),
        LONGEST.catchingUp * collisionTime,
      );
      if (lost > 0 && !(await cells.collide(values, { ...step, duration: lost }))) return undefined;
      const reduce = reducer(run, nodes, step);
      const before = reduce(values);
      const duration = Math.min(step.duration, LONGEST.label * collisionTime);
      if (!(await labeller.collide(values, { ...step, duration }))) return undefined;
      const after = reduce(values);
      if (after.every((value, at) => value === before[at])) return undefined;
      return {
        lambda,
        ...(effort && { effort }),
        rays: step.rays,
        moments: after.map((value, at) => (value + before[at]) / 2),
        rates: after.map((value, at) => ((value - before[at]) * HBAR_C) / duration),
      };
    };

    return {
      ...filling.create(filling.settings, run),
      prepare(step) {
        const [collide, gauge] = [cells.sharing(step), gaugeOf(step)];
        const reduce = reducer(run, nodes, step);
        const isSolving = solved < history;
        const streamed = step.time + step.duration / 2 - solvedUntil;
        if (isSolving) solvedUntil += streamed;

        async function take(values: Float32Array): Promise<void> {
          const { energy, share } = gauge(values);
          const collides = isSolving && share > FAINTEST.colliding;
          if (collides && (await collide(values, energy))) return;
          if (collides)
            solved += Math.ceil(step.duration / (SOLVER_STEP * collisionTimeAt(energy)));
          if (share < FAINTEST.labelled) return;
          const weight =
            share ** PREFERENCE * (doubt?.({ rays: step.rays, moments: reduce(values) }) ?? 1);
          const key = Math.log(1 - random.uniform()) / weight;
          const at =
            kept.length < wanted ? kept.length : (leastIndex(kept, (each) => each.key) ?? 0);
          if (key <= (kept[at]?.key ?? -Infinity)) return;
          kept[at] = {
            values: values.slice(),
            step,
            energy,
            streamed: collides ? 0 : streamed,
            key,
          };
        }

        return async (block) => {
          for (const values of block) await take(values);
          return block.map(() => 0);
        };
      },
    };
  };

  const { times } = drawn.options;
  await transport(drawn.event, {
    ...drawn.options,
    ...resolutionOf(drawn),
    times: [times[0], times[times.length - 1]],
    timeStep: TIME_STEP,
    collisions: { ...model, create },
    workers: 1,
  });
  const labelled: LabelledCell[] = [];
  for (const candidate of kept.sort((a, b) => a.step.index - b.step.index)) {
    const cell = await label?.(candidate);
    if (cell) labelled.push(cell);
  }
  return labelled;
}
