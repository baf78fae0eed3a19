// A frame's observables, slice by slice. docs/transport.md defines them.
import { landauMatchField } from '../fields/landau.js';
import { fieldObservables } from '../fields/observables.js';
import {
  hasSeveralSlices,
  hasSlices,
  nearestSlice,
  planeOf,
  slicePlaces,
} from '../fields/slices.js';
import { ratio } from '../fields/statistics.js';
import type { Tensor, TensorField } from '../fields/tensor.js';
import { sliceOfFrame, type EventFrame } from '../hydro/hand-over.js';
import type { TransportPlan } from '../plan/plan.js';
import { lengthAt, raysAt, tensorOfRays, type Rays } from '../rays/rays.js';
import type { EnergyBudget, SliceBudget } from './energy-budget.js';
import { laboratoryOf, type Charges } from './laboratory.js';
import type { Observables, Planes, Profiles, TransportFrame } from './result.js';

/** A shorter vector of an eccentricity or a flow is rounding, and has no direction. */
const LEAST_HARMONIC = 1e-6;
/** A flight drops what is not a number, so a failed cell shows as energy that has vanished. */
const FAILED_IMBALANCE = 0.01;
const NOTHING: Charges = { energy: 0, momentum: 0 };

/** A slice's observables, and those that only `profiles` hold. */
interface Row<Own = Observables> {
  readonly observables: Own;
  readonly details: Readonly<Record<string, number>>;
}

/** The flow of a slice's transverse energy. `volume` is that of a cell, per unit along the beam. */
function flowOf(
  rays: Rays,
  { kept, left }: SliceBudget,
  volume: number,
): Row<Pick<Observables, 'v2' | 'v3'>> {
  const { x, y, share, azimuths } = rays;
  const byAzimuth = new Float64Array(azimuths);
  for (let ray = 0; ray < rays.count; ray++) {
    byAzimuth[ray % azimuths] += share[ray] * (kept[ray] + left[ray]) * Math.hypot(x[ray], y[ray]);
  }
  const sumOf = (n: number, wave: (angle: number) => number): number =>
    byAzimuth.reduce((sum, energy, k) => sum + energy * wave(n * Math.atan2(y[k], x[k])), 0);
  const whole = sumOf(0, Math.cos);
  const [[v1x, v1y], [v2Re, v2Im], [v3Re, v3Im]] = [1, 2, 3].map((n) =>
    [Math.cos, Math.sin].map((wave) => ratio(sumOf(n, wave), whole)),
  );
  return {
    observables: { v2: Math.hypot(v2Re, v2Im), v3: Math.hypot(v3Re, v3Im) },
    details: { dEtdEta: volume * whole, v1x, v1y, v2Re, v2Im, v3Re, v3Im },
  };
}

function planesOf({ details }: Row): Planes {
  const entries = [2, 3].flatMap((n) => {
    const [re, im] = [details[`v${n}Re`], details[`v${n}Im`]];
    return Math.hypot(re, im) > LEAST_HARMONIC ? [[`psi${n}`, Math.atan2(im, re) / n]] : [];
  });
  return Object.fromEntries(entries);
}

function fieldRow(
  { lattice, period }: TransportPlan,
  frame: EventFrame,
  slice: number,
  beyond?: Tensor,
): ReturnType<typeof fieldObservables> {
  const length = lengthAt(period.geometry, frame.time);
  return fieldObservables(planeOf(lattice), sliceOfFrame(lattice, frame, slice), length, beyond);
}

/** cos n(Ψ − Ψ₀) between the vector of this name in each slice and in one of them, or 0 if either is 0. */
function decorrelationOf(profiles: Profiles, name: string, centre: number): number[] {
  const [re, im] = [profiles[`${name}Re`], profiles[`${name}Im`]];
  const sizes = profiles[name].map((size) => (size > LEAST_HARMONIC ? size : 0));
  return sizes.map((size, at) =>
    ratio(re[at] * re[centre] + im[at] * im[centre], size * sizes[centre]),
  );
}

/** What a frame holds of its slices' rows. `profiles` gives what they lack. */
function fromRows<Own extends object>(
  { lattice, period }: TransportPlan,
  rows: readonly Row<Own>[],
  before: { profiles?: Profiles; escaped: Charges; first?: Charges },
): { observables: Own } & Pick<TransportFrame, 'profiles' | 'laboratory'> {
  const centre = nearestSlice(lattice);
  const { observables } = rows[centre];
  if (!hasSlices(lattice)) return { observables };
  const flat = rows.map((row): Row['details'] => ({ ...row.observables, ...row.details }));
  const columns = Object.keys(flat[0]).map((name) => [name, flat.map((row) => row[name])]);
  const profiles: Record<string, readonly number[]> = {
    ...before.profiles,
    ...Object.fromEntries(columns),
  };
  for (const n of [2, 3]) {
    profiles[`eccentricityDecorrelation${n}`] = decorrelationOf(
      profiles,
      `eccentricity${n}`,
      centre,
    );
    profiles[`flowDecorrelation${n}`] = decorrelationOf(profiles, `v${n}`, centre);
  }
  if (!hasSeveralSlices(lattice)) return { observables, profiles };
  const laboratory = laboratoryOf(lattice, period.geometry, profiles, before.escaped, before.first);
  return { observables, profiles, laboratory };
}

/** What a run has gathered up to a frame. */
interface History {
  readonly budget: Pick<EnergyBudget, 'ofSlice' | 'escaped'>;
  /** For each of the lattice's slices. */
  readonly outsideValidity: readonly number[];
  /** The first frame, unless this is it. */
  readonly first?: TransportFrame;
}

export function observed(
  plan: TransportPlan,
  frame: EventFrame & Pick<TransportFrame, 'outside'>,
  { budget, outsideValidity, first }: History,
): TransportFrame {
  const { lattice, layout, period } = plan;
  const rays = raysAt(layout.run.fan, frame.time);
  const volume = lattice.dx * lattice.dy * lengthAt(period.geometry, frame.time);
  const firsts = first && (first.profiles?.energy ?? [first.observables.energy]);
  const rows = slicePlaces(lattice).map((_, slice): Row => {
    const own = budget.ofSlice(slice);
    const { work, escaped } = own;
    const field = fieldRow(plan, frame, slice, tensorOfRays(rays, own.left));
    const flow = flowOf(rays, own, volume);
    const { energy } = field.observables;
    const excess = energy + work + escaped - (firsts?.[slice] ?? energy);
    const imbalance = ratio(excess, Math.max(...(firsts ?? [energy])));
    if (!(Math.abs(imbalance) < FAILED_IMBALANCE)) {
      throw new Error(`The collisions failed to keep the energy before τ = ${frame.time} fm.`);
    }
    const balance = { work, escaped, imbalance, outsideValidity: outsideValidity[slice] };
    return {
      observables: { ...field.observables, ...flow.observables, ...balance },
      details: { ...field.details, ...flow.details },
    };
  });
  return {
    ...frame,
    planes: planesOf(rows[nearestSlice(lattice)]),
    ...fromRows(plan, rows, { escaped: budget.escaped(), first: first?.laboratory }),
  };
}

/** A run's first frame with another tensor, and with all that follows from the tensor alone. */
export function withTensor(
  plan: TransportPlan,
  first: TransportFrame,
  tensor: TensorField,
): TransportFrame {
  const frame = { ...first, tensor, fluid: landauMatchField(tensor) };
  const rows = slicePlaces(plan.lattice).map((_, slice) => fieldRow(plan, frame, slice));
  const own = fromRows(plan, rows, { profiles: first.profiles, escaped: NOTHING });
  return { ...frame, ...own, observables: { ...first.observables, ...own.observables } };
}
