// All threads share the state, and take the parts of a phase from one counter. What runs for each
// ray or cell is in plain loops, since compiling array methods takes V8 a good part of a short run.
import { serveTasks } from '@ektlab/base';
import { bisectRight, group, range } from 'd3-array';
import {
  ENERGY_POWER,
  type CollisionStep,
  type CreateCollisions,
} from '../collisions/collisions.js';
import { shareOut } from '../fields/shares.js';
import { componentsOf, tensorAt } from '../fields/tensor.js';
import { displacementOf, redshiftOf } from '../rays/flight.js';
import { lengthAt, rayCount, raysAt } from '../rays/rays.js';
import { createStarter } from '../formation/onset.js';
import { squeezedEnergies } from '../starts/spectrum.js';
import { createTensorFit } from '../starts/tensor-fit.js';
import { createCellBuffer, type CellWork } from '../streaming/cell-buffer.js';
import { sliceStarts } from '../streaming/lines.js';
import { shiftParts } from '../streaming/parts.js';
import { createShifter } from '../streaming/shifter.js';
import { noteOutside } from './excesses.js';
import { FAINT_LEVELS } from './faint.js';
import { chunkCount, fieldsOf, type Layout, type SharedState } from './layout.js';

/** Work that falls into independent parts: a ray each for `stream`, and else a chunk of cells. */
export type Phase =
  | { readonly kind: 'fill' }
  | { readonly kind: 'stream'; readonly from: number; readonly to: number }
  | { readonly kind: 'collide'; readonly step: Omit<CollisionStep, 'rays'> }
  | { readonly kind: 'measure'; readonly time: number };

/** Does one part of a phase. */
type Part = (index: number) => void | Promise<void>;

/** Takes parts of a phase until none is left. It awaits what `after` returns, after each. */
type Worker = (phase: Phase, after?: (fraction: number) => Promise<void>) => Promise<void>;

/** What each thread needs to work on a run. */
export type SharedRun<Settings> = { layout: Layout; state: SharedState; settings: Settings };

/** Shares of the first peak, diluted as 1/τ: below these a cell does not collide, and a value is 0. */
const EMPTY = 1e-8;
const FLOOR = 1e-17;

/** The T^ττ up to which a cell streams freely. */
export function emptyBelow({ run, peak }: Layout, time: number): number {
  return (EMPTY * peak * lengthAt(run.fan.geometry, run.from)) / lengthAt(run.fan.geometry, time);
}

/** The channels of one species and one power are the parts of one moment. Each ray has their fields. */
function momentsOf(
  { channels, run }: Layout,
  fields: readonly Float32Array[],
): { power: number; byRay: Float32Array[][] }[] {
  const count = rayCount(run.fan);
  const moments = group(
    channels.keys(),
    (at) => `${channels[at].species.name} ${channels[at].power}`,
  );
  return Array.from(moments.values(), (parts) => ({
    power: channels[parts[0]].power,
    byRay: range(count).map((ray) => parts.map((channel) => fields[channel * count + ray])),
  }));
}

function addTo(sums: Float64Array, row: number, values: readonly number[]): void {
  for (let at = 0; at < values.length; at++) sums[row * values.length + at] += values[at];
}

/** One thread's way of doing each phase. */
export function createWorker<Settings>(
  { layout, state, settings }: SharedRun<Settings>,
  create: CreateCollisions<Settings>,
): Worker {
  const { run, window, channels, chunk } = layout;
  const { fan } = run;
  const collisions = create(settings, run);
  const fields = fieldsOf(layout, state);
  const buffer = createCellBuffer(fields, channels, chunk);
  const moments = momentsOf(layout, fields);
  const starts = sliceStarts(window);
  const floor = Math.max((FLOOR / EMPTY) * emptyBelow(layout, run.to), 1e-32);
  const shiftBy = createShifter(window, floor, layout.shifts, fan.geometry);

  function fill(): Part {
    const rays = raysAt(fan, run.from);
    // Those of a cell with T^ττ = 1, unless a fit sets each cell's own.
    const energies = squeezedEnergies(rays, run.start.squeeze);
    const parts = new Float64Array(run.plasma.species.length * rays.count);
    const fit = layout.fromTensor ? createTensorFit(rays) : undefined;
    function fillCell(values: Float32Array, place: number): void {
      const energy = state.tensor.tt[place];
      if (!(energy > floor)) return void values.fill(0);
      fit?.(tensorAt(state.tensor, place), energies);
      const quarkShare = state.quarkShare?.[place] ?? 0;
      collisions.fill(values, shareOut(run.plasma, quarkShare, energies, parts, fit ? 1 : energy));
    }
    return (index) => buffer.fill(index * chunk, fillCell);
  }

  function stream(start: number, to: number): Part {
    const from = Math.max(start, run.from);
    const { kept, lost, gained, passed } = state.sums;
    return (ray) => {
      const shift = shiftBy(displacementOf(fan, ray, from, to, start < from));
      const redshift = redshiftOf(fan, Math.floor(ray / fan.azimuths), from, to);
      for (const { power, byRay } of moments) {
        const tally = shiftParts(shift, byRay[ray], redshift ** (power + 1));
        if (power !== ENERGY_POWER) continue;
        addTo(kept, ray, tally.kept);
        addTo(lost, ray, tally.lost);
        addTo(gained, ray, tally.gained);
        addTo(passed, ray, tally.passed);
      }
    };
  }

  async function collide(step: Omit<CollisionStep, 'rays'>): Promise<Part> {
    const rays = raysAt(fan, step.time);
    buffer.setRays(rays);
    const collideBlock = await collisions.prepare({ ...step, rays });
    const least = emptyBelow(layout, step.time);
    const paceOf = createStarter(layout.pacing, run, channels, { ...step, rays });
    const length = lengthAt(fan.geometry, step.time);
    const { collided, faint } = state;
    const { opens = false } = layout.pacing;
    const isFaint = (place: number, level: number): boolean =>
      collided[place] * length < faint[FAINT_LEVELS * (bisectRight(starts, place) - 1) + level];
    const work: CellWork = {
      takes(place, energy) {
        if (!(energy > least)) return false;
        collided[place] = energy;
        // A faint cell streams freely, but it forms like any other.
        return opens || !isFaint(place, 0);
      },
      async change(cells, places) {
        const busy: Float32Array[] = [];
        const paces: number[] = [];
        const minor: boolean[] = [];
        for (let at = 0; at < cells.length; at++) {
          const place = places[at];
          const pace = paceOf(cells[at], collided[place]);
          if (!(pace > 0) || isFaint(place, 0)) continue;
          places[busy.length] = place;
          busy.push(cells[at]);
          paces.push(pace);
          minor.push(isFaint(place, 1));
        }
        const shares = await collideBlock(busy, paces, minor);
        for (let at = 0; at < busy.length; at++) noteOutside(state, places[at], shares[at]);
      },
    };
    return (index) => buffer.change(index * chunk, work);
  }

  function measure(time: number): Part {
    buffer.setRays(raysAt(fan, time));
    const components = componentsOf(state.tensor).map(([, values]) => values);
    return (index) => buffer.measure(index * chunk, components, state.quarkShare);
  }

  function begin(phase: Phase): Part | Promise<Part> {
    if (phase.kind === 'fill') return fill();
    if (phase.kind === 'stream') return stream(phase.from, phase.to);
    return phase.kind === 'collide' ? collide(phase.step) : measure(phase.time);
  }

  return async (phase, after) => {
    const parts = phase.kind === 'stream' ? rayCount(fan) : chunkCount(layout);
    let part: Part | undefined;
    for (let index; (index = Atomics.add(state.next, 0, 1)) < parts;) {
      part ??= await begin(phase);
      await part(index);
      await after?.((index + 1) / parts);
    }
  };
}

/** The default export of the worker script of a `CollisionModel`. A thread serves one run. A task without a phase only sets it up. */
export function serveTransport<Settings>(
  create: CreateCollisions<Settings>,
): (task: SharedRun<Settings> & { phase?: Phase }) => unknown {
  let worker: Worker | undefined;
  return serveTasks((task) => {
    worker ??= createWorker(task, create);
    return task.phase && worker(task.phase);
  });
}
