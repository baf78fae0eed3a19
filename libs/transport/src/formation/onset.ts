// When a cell that starts at τ = 0 forms, and begins to collide. In QCD that is at τ₀ = 1/(r Q_s),
// where it has the Kurkela-Zhu form with e = (5.73/λ) Q_s⁴, and r is the factor on the kernel's
// rates. A relaxation time has no such scale, and forms as soon as its collisions matter.
import { stefanBoltzmann, type Plasma } from '@ektlab/grids';
import type {
  Channel,
  CollisionModel,
  CollisionStep,
  RunOutline,
} from '../collisions/collisions.js';
import { createPacer, paceAt } from '../collisions/pacing.js';
import { HBAR_C, temperatureOf } from '../fields/units.js';
import { createOpener } from './flat.js';

/** λ e/Q_s⁴. */
const GLASMA_ENERGY = 5.73;
/** τ over the relaxation time. The work that is missed before it is a quarter of this share of τe. */
const FIRST_COLLISIONS = 2e-3;
/** A time of formation is sought within these factors of the time that is given. */
const [EARLIEST, LATEST] = [1e-7, 1e3];

/** How fast the cells of a run collide, and from when. Plain data. */
export interface Pacing extends Pick<CollisionModel, 'paces'> {
  /** In a run from τ = 0: the τT, times its pace and in natural units, at which a cell forms. */
  readonly onset?: number;
  /** Whether it then takes the Kurkela-Zhu form. */
  readonly opens?: boolean;
}

/** What paces the cells of a run with these collisions. */
export function pacingOf(model: CollisionModel, fromZero: boolean): Pacing {
  const { plasma, rate, kernel, paces } = model;
  if (!fromZero || rate === 0) return { paces };
  if (!kernel) return { paces, onset: FIRST_COLLISIONS / rate };
  const saturationOverT = ((stefanBoltzmann(plasma) * kernel.lambda) / GLASMA_ENERGY) ** 0.25;
  return { paces, onset: 1 / (kernel.speed * saturationOverT), opens: true };
}

/** (τ/τ₀)^(3/4) of a cell that now has this T^ττ, if its pace has stayed the same. */
function maturityOf(pacing: Pacing, plasma: Plasma, energy: number, time: number): number {
  const temperature = temperatureOf(plasma, energy);
  return (time * temperature * paceAt(pacing, temperature)) / (HBAR_C * (pacing.onset ?? 0));
}

/** τ₀/τ of that cell. */
function formedAt(pacing: Pacing, plasma: Plasma, energy: number, time: number): number {
  return maturityOf(pacing, plasma, energy, time) ** (-4 / 3);
}

/** τ₀ in fm of a cell with this τe, in GeV/fm². It is `near` itself if there are no collisions. */
export function formationTime(pacing: Pacing, plasma: Plasma, tauE: number, near: number): number {
  if (!pacing.onset) return near;
  let [early, late] = [EARLIEST * near, LATEST * near];
  while (late > early * (1 + 1e-9)) {
    const time = Math.sqrt(early * late);
    if (maturityOf(pacing, plasma, tauE / time, time) < 1) early = time;
    else late = time;
  }
  return late;
}

/** The share of a step that lies after a cell with this T^ττ has formed. */
export function formedShare(
  pacing: Pacing,
  plasma: Plasma,
  energy: number,
  { time, duration }: CollisionStep,
): number {
  if (!pacing.onset) return 1;
  const formed = formedAt(pacing, plasma, energy, time);
  return Math.max(Math.min(0.5 + ((1 - formed) * time) / duration, 1), 0);
}

/**
 * Readies a cell with these values and this T^ττ for one step, and gives the factor on its rates.
 * That includes the share of the step which lies after it has formed, by the τe that it has now.
 */
export function createStarter(
  pacing: Pacing,
  run: RunOutline,
  channels: readonly Channel[],
  step: CollisionStep,
): (values: Float32Array, energy: number) => number {
  const [{ plasma }, { time, rays }] = [run, step];
  const paceOf = createPacer(pacing, plasma, channels, rays);
  if (!pacing.onset) return paceOf;
  const open = pacing.opens ? createOpener(run, channels, step) : undefined;
  return (values, energy) => {
    const share = formedShare(pacing, plasma, energy, step);
    if (!(share > 0)) return 0;
    open?.(values, energy, formedAt(pacing, plasma, energy, time));
    return share * paceOf(values);
  };
}
