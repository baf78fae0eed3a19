// From τ = 0 to the time at which the lattice takes over: see docs/transport-method.md.
import { setImmediate } from 'node:timers/promises';
import { ENERGY_POWER, type CollisionModel } from '../collisions/collisions.js';
import { energyOf } from '../fields/event.js';
import { hasSeveralSlices, sliceOfField, slicePlaces } from '../fields/slices.js';
import { ratio, total } from '../fields/statistics.js';
import type { TransportPlan } from '../plan/plan.js';
import { isEven, raysAt } from '../rays/rays.js';
import { excessesOf } from '../state/excesses.js';
import type { Excess, Observer } from '../state/observer.js';
import type { Stepper } from '../state/stepper.js';
import { slicesMoved } from './along-beam.js';
import { earlySteps, evolveRungs, type RungVolume } from './evolve-rungs.js';
import { createOntoRings, ringShares } from './onto-rings.js';
import { areasOf, ladderOf } from './rungs.js';

const PAUSE_EVERY_MS = 100;

/** What has happened before the take-over. The lists run over the lattice's slices. */
export interface EarlyStage {
  /** The energy lost along the beam, in GeV. */
  readonly work: readonly number[];
  readonly outsideValidity: readonly number[];
  readonly excesses: readonly Excess[];
  /** What has left through the ends in η: so much energy per unit of η, with this v_z, at this place. */
  readonly escaped: readonly Readonly<Record<'energy' | 'speed' | 'place', number>>[];
}

interface Controls {
  readonly collisions: CollisionModel;
  readonly observers: readonly Observer[];
  readonly signal?: AbortSignal;
  readonly onProgress?: (fraction: number) => void;
}

/** How many times a cell collides before the take-over, all on one thread. */
export function earlyCollisions(plan: TransportPlan): number {
  const { rungs } = ladderOf(plan);
  const ends = earlySteps(plan, rungs).slice(1);
  return total(ends.map((end) => rungs.filter(({ formed }) => formed < end).length));
}

/** Sets the rays to what they are at the take-over, but for the head start of their first flight. */
export async function runEarlyStage(
  plan: TransportPlan,
  stepper: Stepper,
  { collisions, observers, signal, onProgress }: Controls,
): Promise<EarlyStage> {
  const { lattice, layout } = plan;
  const { fan, from: time } = layout.run;
  const { dx, dy, nx, ny, nz = 1, dz = 1, z0 = 0 } = lattice;
  let paused = performance.now();
  async function between(fraction: number): Promise<void> {
    if (performance.now() - paused < PAUSE_EVERY_MS) return;
    onProgress?.(fraction);
    await setImmediate();
    signal?.throwIfAborted();
    paused = performance.now();
  }

  const ladder = ladderOf(plan);
  const { rungs, cells, rungOf, weights } = ladder;
  const areas = areasOf(plan, ladder);
  const slices = { first: z0, step: dz, count: nz };
  function show({ sizeOf, ...half }: RungVolume): void {
    const volume = {
      ...half,
      isAxial: true,
      places: rungs.length,
      slices,
      sizeOf: (rung: number, slice: number) => sizeOf(rung) * areas[slice * rungs.length + rung],
    };
    for (const observer of observers) observer.inVolume?.(volume);
  }
  const evolved = await evolveRungs(plan, collisions, rungs, { between, show });
  const ontoRings = createOntoRings(evolved.fan, fan, time);
  const tables = evolved.values.map((values, at) =>
    ontoRings(values).map((value) => value / rungs[at].energy),
  );

  const [rings, shares, { z }] = [fan.w.length, ringShares(fan, time), raysAt(fan, time)];
  const speeds = fan.w.map((_, ring) => z[ring * fan.azimuths]);
  const energyChannels = layout.channels.flatMap(({ power }, at) =>
    power === ENERGY_POWER ? at : [],
  );
  const moves = tables.map((table) => {
    if (!hasSeveralSlices(lattice) || isEven(fan.w)) return speeds.map(() => 0);
    const energies = shares.map(
      (share, ring) => time * share * total(energyChannels.map((at) => table[at * rings + ring])),
    );
    return slicesMoved(energies, speeds, dz);
  });

  const sumsOf = (field: Float64Array): number[] =>
    slicePlaces(lattice).map((_, slice) => dx * dy * total(sliceOfField(lattice, field, slice)));
  const first = sumsOf(energyOf(plan.event)).map((sum) => time * sum);
  const work = [...first];
  const escaped: EarlyStage['escaped'][0][] = [];
  const field = new Float64Array(nx * ny * nz);

  /** Sets `field` to one channel of one ring, and gives its sums in the slices beyond the lattice. */
  function spread(channel: number, ring: number): Map<number, number> {
    const area = nx * ny;
    const beyond = new Map<number, number>();
    const wholes = Int32Array.from(moves, (own) => Math.floor(own[ring]));
    const parts = Float64Array.from(moves, (own, rung) => own[ring] - wholes[rung]);
    const values = Float64Array.from(tables, (table) => table[channel * rings + ring]);
    function add(cell: number, value: number): void {
      if (cell >= 0 && cell < field.length) return void (field[cell] += value);
      const slice = Math.floor(cell / area);
      beyond.set(slice, (beyond.get(slice) ?? 0) + value);
    }
    field.fill(0);
    for (let term = 0; term < cells.length; term++) {
      const rung = rungOf[term];
      const [cell, value] = [cells[term] + wholes[rung] * area, weights[term] * values[rung]];
      add(cell, value * (1 - parts[rung]));
      if (parts[rung] > 0) add(cell + area, value * parts[rung]);
    }
    return beyond;
  }

  for (let channel = 0; channel < layout.channels.length; channel++) {
    for (let ring = 0; ring < rings; ring++) {
      const beyond = spread(channel, ring);
      stepper.setRing(channel, ring, field);
      await between(1);
      if (!energyChannels.includes(channel)) continue;
      const weight = time * shares[ring];
      sumsOf(field).forEach((sum, slice) => (work[slice] -= weight * sum));
      for (const [slice, sum] of beyond) {
        escaped.push({
          energy: weight * dx * dy * sum,
          speed: speeds[ring],
          place: z0 + slice * dz,
        });
      }
    }
  }

  field.fill(0);
  cells.forEach((cell, term) => (field[cell] += weights[term] * evolved.outside[rungOf[term]]));
  const outsideValidity = sumsOf(field).map((sum, slice) => Math.min(ratio(sum, first[slice]), 1));
  const energies = new Float64Array(evolved.outside.length);
  weights.forEach((weight, term) => (energies[rungOf[term]] += weight));
  return { work, outsideValidity, excesses: excessesOf(evolved, energies), escaped };
}
