import { ENERGY_POWER, type Collisions } from '../collisions/collisions.js';
import { TENSOR_COMPONENTS, tensorAt } from '../fields/tensor.js';
import { azimuthOf, flightOf, lengthAt, raysAt } from '../rays/rays.js';
import { squeezedEnergies } from '../starts/squeezed.js';
import { createTensorFit } from '../starts/tensor-fit.js';
import { createCellBlock, GROUP } from '../streaming/cell-block.js';
import { shiftParts } from '../streaming/parts.js';
import { createShifter } from '../streaming/shifter.js';
import type { Layout, Phase, SharedState } from './job.js';
import { cellAt } from './window.js';

/** Does one part of a phase. */
export type Part = (index: number) => void | Promise<void>;

/** Shares of the first peak, diluted as 1/τ: below these a cell does not collide, and a value is 0. */
const EMPTY = 1e-8;
const FLOOR = 1e-17;

/** The T^ττ up to which a cell streams freely. */
export function emptyBelow({ run, peak }: Layout, time: number): number {
  return (EMPTY * peak * lengthAt(run.fan.geometry, run.from)) / lengthAt(run.fan.geometry, time);
}

/** One thread's way of doing each phase. */
export function createPhases(
  layout: Layout,
  { pictures, sums, tensor, outside: shares }: SharedState,
  collisions: Collisions,
): (phase: Phase) => Part | Promise<Part> {
  const { run, lattice, window, powers } = layout;
  const { fan } = run;
  const isEnergy = powers.map((power) => power === ENERGY_POWER);
  const block = createCellBlock(pictures, isEnergy, layout.block);
  const floor = Math.max((FLOOR / EMPTY) * emptyBelow(layout, run.to), 1e-32);
  const shiftBy = createShifter(window, layout.periodic, floor, layout.shifts);

  function rangeOf(index: number): [first: number, count: number] {
    const first = index * layout.block;
    return [first, Math.min(layout.block, window.pitch * window.height - first)];
  }

  function fill(): Part {
    const rays = raysAt(fan, run.from);
    const shape = squeezedEnergies(rays, run.start.squeeze);
    const energies = new Float64Array(rays.count);
    const fit = layout.fromTensor ? createTensorFit(rays) : undefined;
    return (index) => {
      const [first, count] = rangeOf(index);
      for (let offset = 0; offset < count; offset += GROUP) {
        block.cells.forEach((values, cell) => {
          const energy = tensor.tt[first + offset + cell];
          if (!(energy > floor)) return void values.fill(0);
          if (fit) fit(tensorAt(tensor, first + offset + cell), energies);
          else for (let ray = 0; ray < rays.count; ray++) energies[ray] = energy * shape[ray];
          collisions.fill(values, energies);
        });
        block.scatter(offset);
      }
      block.store(first, count);
    };
  }

  function stream(from: number, to: number): Part {
    return (ray) => {
      const { distance, redshift } = flightOf(fan, Math.floor(ray / fan.azimuths), from, to);
      const [cos, sin] = azimuthOf(ray % fan.azimuths, fan.azimuths);
      const shift = shiftBy((distance * cos) / lattice.dx, (distance * sin) / lattice.dy);
      const own = powers.map((_, channel) => pictures[channel * fan.w.length * fan.azimuths + ray]);
      powers.forEach((power, channel) => {
        if (!isEnergy[channel]) shift(own[channel], redshift ** (power + 1));
      });
      const energies = own.filter((_, channel) => isEnergy[channel]);
      const { kept, lost } = shiftParts(shift, energies, redshift ** (ENERGY_POWER + 1));
      sums.set([kept, lost], 2 * ray);
    };
  }

  async function collide(step: Extract<Phase, { kind: 'collide' }>['step']): Promise<Part> {
    const rays = raysAt(fan, step.time);
    block.setRays(rays);
    const collideCell = await collisions.prepare({ ...step, rays });
    const least = emptyBelow(layout, step.time);
    return async (index) => {
      const [first, count] = rangeOf(index);
      let [total, outside] = [0, 0];
      shares.fill(0, first, first + count);
      block.load(first, count);
      for (let offset = 0; offset < count; offset += GROUP) {
        const energies = block.energies(offset);
        if (Math.max(energies[0], energies[1], energies[2], energies[3]) <= least) continue;
        block.gather(offset);
        for (let cell = 0; cell < GROUP; cell++) {
          if (energies[cell] <= least) continue;
          const place = first + offset + cell;
          const share = collideCell(block.cells[cell], cellAt(window, lattice, place));
          shares[place] = typeof share === 'number' ? share : await share;
          total += energies[cell];
          outside += energies[cell] * shares[place];
        }
        block.scatter(offset);
      }
      if (total > 0) block.store(first, count);
      sums.set([total, outside], 2 * index);
    };
  }

  function measure(time: number): Part {
    block.setRays(raysAt(fan, time));
    return (index) => {
      const [first, count] = rangeOf(index);
      block.load(first, count);
      const components = block.tensor(count);
      TENSOR_COMPONENTS.forEach((name, at) => {
        tensor[name].set(components.subarray(at * count, (at + 1) * count), first);
      });
    };
  }

  return (phase) => {
    if (phase.kind === 'fill') return fill();
    if (phase.kind === 'stream') return stream(phase.from, phase.to);
    return phase.kind === 'collide' ? collide(phase.step) : measure(phase.time);
  };
}
