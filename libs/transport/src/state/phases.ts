import { ENERGY_POWER, type Collisions, type CollisionStep } from '../collisions/collisions.js';
import { componentsOf, tensorAt } from '../fields/tensor.js';
import { displacementOf, redshiftOf } from '../rays/flight.js';
import { lengthAt, rayCount, raysAt } from '../rays/rays.js';
import { squeezedEnergies } from '../starts/squeezed.js';
import { createTensorFit } from '../starts/tensor-fit.js';
import { BLOCK, createCellBuffer } from '../streaming/cell-buffer.js';
import { shiftParts } from '../streaming/parts.js';
import { createShifter } from '../streaming/shifter.js';
import { chunkCount, fieldsOf, type Layout, type SharedState } from './layout.js';

/** Work that falls into independent parts: a ray each for `stream`, and else a chunk of cells. */
export type Phase =
  | { readonly kind: 'fill' }
  | { readonly kind: 'stream'; readonly from: number; readonly to: number }
  | { readonly kind: 'collide'; readonly step: Omit<CollisionStep, 'rays'> }
  | { readonly kind: 'measure'; readonly time: number };

/** Does one part of a phase. */
type Part = (index: number) => void | Promise<void>;

/** Shares of the first peak, diluted as 1/τ: below these a cell does not collide, and a value is 0. */
const EMPTY = 1e-8;
const FLOOR = 1e-17;

export function partCount(layout: Layout, { kind }: Phase): number {
  return kind === 'stream' ? rayCount(layout.run.fan) : chunkCount(layout);
}

/** The T^ττ up to which a cell streams freely. */
export function emptyBelow({ run, peak }: Layout, time: number): number {
  return (EMPTY * peak * lengthAt(run.fan.geometry, run.from)) / lengthAt(run.fan.geometry, time);
}

/** One thread's way of doing each phase. */
export function createPhases(
  layout: Layout,
  state: SharedState,
  collisions: Collisions,
): (phase: Phase) => Part | Promise<Part> {
  const { run, window, channels, chunk } = layout;
  const { fan } = run;
  const fields = fieldsOf(layout, state);
  const isEnergy = channels.map(({ power }) => power === ENERGY_POWER);
  const buffer = createCellBuffer(fields, isEnergy, chunk);
  const floor = Math.max((FLOOR / EMPTY) * emptyBelow(layout, run.to), 1e-32);
  const shiftBy = createShifter(window, floor, layout.shifts);

  function fill(): Part {
    const rays = raysAt(fan, run.from);
    const shape = squeezedEnergies(rays, run.start.squeeze);
    const energies = new Float64Array(rays.count);
    const fit = layout.fromTensor ? createTensorFit(rays) : undefined;

    function fillCell(values: Float32Array, place: number): void {
      const energy = state.tensor.tt[place];
      if (!(energy > floor)) return void values.fill(0);
      if (fit) fit(tensorAt(state.tensor, place), energies);
      else for (let ray = 0; ray < rays.count; ray++) energies[ray] = energy * shape[ray];
      collisions.fill(values, energies);
    }

    return (index) => {
      const first = index * chunk;
      const count = buffer.moveTo(first);
      for (let offset = 0; offset < count; offset += BLOCK) {
        buffer.cells(offset).forEach((values, cell) => fillCell(values, first + offset + cell));
        buffer.scatter(offset);
      }
      buffer.store();
    };
  }

  function stream(from: number, to: number): Part {
    // The channels of one species and one power are the parts of one moment.
    const moments = new Map<string, number[]>();
    channels.forEach(({ species, power }, channel) => {
      const key = `${species.name} ${power}`;
      moments.set(key, [...(moments.get(key) ?? []), channel]);
    });
    return (ray) => {
      const shift = shiftBy(displacementOf(fan, ray, from, to));
      const redshift = redshiftOf(fan, Math.floor(ray / fan.azimuths), from, to);
      state.kept[ray] = state.lost[ray] = 0;
      for (const parts of moments.values()) {
        const { power } = channels[parts[0]];
        const own = parts.map((channel) => fields[channel * rayCount(fan) + ray]);
        const { kept, lost } = shiftParts(shift, own, redshift ** (power + 1));
        if (power !== ENERGY_POWER) continue;
        state.kept[ray] += kept;
        state.lost[ray] += lost;
      }
    };
  }

  async function collide(step: Omit<CollisionStep, 'rays'>): Promise<Part> {
    const rays = raysAt(fan, step.time);
    buffer.setRays(rays);
    const collideBlock = await collisions.prepare({ ...step, rays });
    const least = emptyBelow(layout, step.time);
    return async (index) => {
      const first = index * chunk;
      const count = buffer.moveTo(first);
      state.collided[index] = state.collidedOutside[index] = 0;
      state.outside.fill(0, first, first + count);
      buffer.load();
      for (let offset = 0; offset < count; offset += BLOCK) {
        const energies = buffer.energies(offset);
        const cells = buffer.cells(offset).filter((_, cell) => energies[cell] > least);
        if (cells.length === 0) continue;
        buffer.gather(offset);
        const shares = await collideBlock(cells);
        buffer.scatter(offset);
        for (let cell = 0, at = 0; cell < energies.length; cell++) {
          if (!(energies[cell] > least)) continue;
          state.outside[first + offset + cell] = shares[at];
          state.collided[index] += energies[cell];
          state.collidedOutside[index] += energies[cell] * shares[at++];
        }
      }
      if (state.collided[index] > 0) buffer.store();
    };
  }

  function measure(time: number): Part {
    buffer.setRays(raysAt(fan, time));
    const components = componentsOf(state.tensor);
    return (index) => {
      const count = buffer.moveTo(index * chunk);
      buffer.load();
      const tensor = buffer.tensor();
      components.forEach(([, values], at) => {
        values.set(tensor.subarray(at * count, (at + 1) * count), index * chunk);
      });
    };
  }

  return (phase) => {
    if (phase.kind === 'fill') return fill();
    if (phase.kind === 'stream') return stream(phase.from, phase.to);
    return phase.kind === 'collide' ? collide(phase.step) : measure(phase.time);
  };
}
