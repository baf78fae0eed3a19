// Each rung is the usual Bjorken run from its own τ₀, in one cell. It needs more rings at the equator
// than the lattice has, since it starts earlier, and as it is symmetric about the beam, few azimuths.
import type { CollisionModel } from '../collisions/collisions.js';
import { createPacer, fastestRate } from '../collisions/pacing.js';
import { shareOut } from '../fields/shares.js';
import { temperatureOf } from '../fields/units.js';
import { TRANSPORT_DEFAULTS } from '../plan/options.js';
import type { TransportPlan } from '../plan/plan.js';
import { scheduleOf } from '../plan/schedule.js';
import { redshiftOf } from '../rays/flight.js';
import { createRayFan, raysAt, type RayFan } from '../rays/rays.js';
import { flattened } from '../formation/flat.js';
import { squeezedEnergies } from '../starts/spectrum.js';
import type { Rung } from './rungs.js';
import { createOutsideRecord, noteOutside, type OutsideRecord } from '../state/excesses.js';
import type { Volume } from '../state/observer.js';

const AZIMUTHS = 12;
/** The index of the first step. The lattice counts its own from 0, and seeds must differ. */
const FIRST_INDEX = 1e6;

/** The rungs when the lattice takes over. The record is of the first step in which each was most outside. */
interface EvolvedRungs extends OutsideRecord {
  readonly fan: RayFan;
  /** For each rung, as [channel][ray]. */
  readonly values: readonly Float32Array[];
}

/** Half of a step of the rungs. A rung's size is ∫ τ dτ, or 0 if it takes no part in the step. */
export interface RungVolume extends Pick<Volume, 'run' | 'time' | 'duration' | 'rays' | 'read'> {
  sizeOf(rung: number): number;
}

interface RungListeners {
  /** Is awaited after each collision of a rung, with the share of the steps that are done. */
  between(fraction: number): Promise<void>;
  /** Is called before and after the collisions of each step. */
  show(half: RungVolume): void;
}

/** The bounds of the steps from the first formation to the take-over, or none if no rung forms before it. */
export function earlySteps(plan: TransportPlan, rungs: readonly Rung[]): readonly number[] {
  const { period, peak, options, resolution } = plan;
  const { collisions } = options;
  const { geometry, from: end } = period;
  const first = Math.min(end, ...rungs.map(({ formed }) => formed));
  const [hot, cool] = [first, end].map((at) => temperatureOf(collisions.plasma, (peak * end) / at));
  const rate = fastestRate(collisions, hot, cool) * hot;
  const scales = { geometry, times: [first, end], waveNumber: 0, alongEta: 0, rate };
  return scheduleOf(scales, Math.min(resolution.timeStep, TRANSPORT_DEFAULTS.timeStep))
    .intervals[0];
}

/** Away from the equator its rings are those of the lattice, since it starts a whole number of them earlier. */
function earlyFan(
  { layout, period, squeeze, resolution, options }: TransportPlan,
  first: number,
): RayFan {
  const { rate, leastAzimuths = AZIMUTHS } = options.collisions;
  if (rate === 0) return layout.run.fan;
  const { polarStep } = resolution;
  const more = Math.ceil(Math.log(period.from / first) / polarStep);
  const from = period.from * Math.exp(-more * polarStep);
  return createRayFan({ ...period, from, squeeze, polarStep, azimuths: leastAzimuths });
}

export async function evolveRungs(
  plan: TransportPlan,
  model: CollisionModel,
  rungs: readonly Rung[],
  { between, show }: RungListeners,
): Promise<EvolvedRungs> {
  const { run, channels, pacing } = plan.layout;
  const end = run.from;
  const bounds = earlySteps(plan, rungs);
  const [first = end] = bounds;
  const fan = earlyFan(plan, first);
  const outline = { ...run, fan, from: first };
  const collisions = model.create(model.settings, outline);

  /** A rung that forms after the take-over has the momenta of its own Q_s already, and is flat. */
  function filled({ energy, quarkShare, formed }: Rung): Float32Array {
    const time = Math.min(formed, end);
    const rays = raysAt(fan, time);
    const shape = squeezedEnergies(rays, run.start.squeeze);
    const values = new Float32Array(channels.length * rays.count);
    collisions.fill(
      values,
      shareOut(run.plasma, quarkShare, shape, undefined, energy / formed),
      time,
    );
    return model.kernel && formed < end ? values : flattened(values, rays, formed / time);
  }

  const record = createOutsideRecord(rungs.length);
  const cells = rungs.map((rung, place) => ({
    place,
    formed: rung.formed,
    values: filled(rung),
    time: Math.min(rung.formed, end),
  }));

  function flyTo(cell: (typeof cells)[0], time: number): void {
    const redshifts = fan.w.map((_, ring) => redshiftOf(fan, ring, cell.time, time));
    let at = 0;
    for (const { power } of channels) {
      for (const redshift of redshifts) {
        const factor = redshift ** (power + 1);
        for (let k = 0; k < fan.azimuths; k++) cell.values[at++] *= factor;
      }
    }
    cell.time = time;
  }

  async function advance(group: typeof cells, from: number, at: number): Promise<void> {
    const [time, duration] = [(from + bounds[at]) / 2, bounds[at] - from];
    const step = { index: FIRST_INDEX + at, time, duration, rays: raysAt(fan, time) };
    const collide = await collisions.prepare(step);
    const paceOf = createPacer(pacing, run.plasma, channels, step.rays);
    const half: RungVolume = {
      run: outline,
      time,
      duration,
      rays: step.rays,
      sizeOf: (rung) => (group.includes(cells[rung]) ? (time * duration) / 2 : 0),
      read: (rung) => cells[rung].values,
    };
    for (const cell of group) flyTo(cell, time);
    show(half);
    for (const cell of group) {
      const [outside] = await collide([cell.values], [paceOf(cell.values)]);
      const share = typeof outside === 'number' ? outside : 1;
      if (share > record.outside[cell.place]) noteOutside(record, cell.place, outside);
      await between((at / bounds.length) ** 2);
    }
    show(half);
  }

  for (let at = 1; at < bounds.length; at++) {
    const [from, to] = [bounds[at - 1], bounds[at]];
    await advance(
      cells.filter(({ formed }) => formed <= from),
      from,
      at,
    );
    for (const cell of cells) {
      if (cell.formed > from && cell.formed < to) await advance([cell], cell.formed, at);
    }
  }
  for (const cell of cells) flyTo(cell, end);
  return {
    fan,
    values: cells.map(({ values }) => values),
    ...record,
  };
}
