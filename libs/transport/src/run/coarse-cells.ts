// Cells that are too coarse smear an event, and more so along the lattice's axes, which changes v₂.
// How much is measured: a cheap run on the event's cells is set against one on cells of half the size.
// The plane is tested in its roughest slice, and the slices in the roughest column along the beam.
import { isInputError, percent, rounded, withDigits } from '@ektlab/base';
import { fastestRate } from '../collisions/pacing.js';
import { noCollisions, rtaCollisions } from '../collisions/rta.js';
import { energyOf, mapEvent, type InitialEvent } from '../fields/event.js';
import {
  axesOf,
  indexAlong,
  isAlongBeam,
  varying,
  withAxis,
  type Axis,
} from '../fields/lattice.js';
import {
  cropped,
  filtered,
  patchOf,
  roughestCell,
  sectionOf,
  spansAround,
} from '../fields/sections.js';
import { largestDifference, rangeOf, ratio, total } from '../fields/statistics.js';
import { temperatureOf, temperatureRatio } from '../fields/units.js';
import { joinedAxes } from '../plan/options.js';
import { planTransport, type TransportPlan } from '../plan/plan.js';
import { reachAlong } from '../plan/reach.js';
import { isLargePlane } from '../plan/structure.js';
import { isRapidity } from '../rays/flight.js';
import type { TransportFrame } from './result.js';
import { runPlan } from './transport.js';

/** The sixth difference over 64. It passes the shortest wave whole, and one of six cells to 1.6%. */
const ROUGHNESS = [1, -6, 15, -20, 15, -6, 1].map((weight) => weight / 64);
/** What the right half of a cell has more than the cell's mean, by the quartic through five cells. */
const SLOPE = [3, -22, 0, 22, -3].map((weight) => weight / 128);
/** An event with less roughness than this share of its peak needs no trial. */
const SMOOTH = 0.008;
/** The errors that deserve a warning: in T^ττ over its peak, and in v₂ over itself or outright. */
const NOTABLE = { field: 0.02, relativeFlow: 0.03, flow: 5e-4 };
/** A patch is judged up to this many cells from its centre. */
const PATCH = 24;

/** Each cell cut in two along an axis. Both halves keep its ratios of T^μν to T^ττ. */
function halved(event: InitialEvent, axis: Axis): InitialEvent {
  const { cells, step, stride } = axis;
  const energy = energyOf(event);
  const slopes = filtered(energy, axis, SLOPE);
  const lattice = withAxis(event.lattice, { ...axis, cells: 2 * cells, step: step / 2 });
  return mapEvent(event, lattice, (field) => {
    const halves = new Float64Array(2 * field.length);
    field.forEach((value, cell) => {
      const tilt = Math.min(Math.max(ratio(slopes[cell], energy[cell]), -1), 1);
      const first = 2 * cell - (cell % stride);
      [halves[first], halves[first + stride]] = [value * (1 - tilt), value * (1 + tilt)];
    });
    return halves;
  });
}

/** The reverse of that, for one field on the coarse `axis`: the mean of each cell's two halves. */
function joined(halves: Float64Array, { stride }: Axis): Float64Array {
  return new Float64Array(halves.length / 2).map((_, cell) => {
    const first = 2 * cell - (cell % stride);
    return (halves[first] + halves[first + stride]) / 2;
  });
}

async function cheapRun(
  event: InitialEvent,
  { options, resolution, period, peak }: TransportPlan,
): Promise<TransportFrame> {
  // Gluons alone have the same T^μν at half the cost, if they relax at the same rate.
  const { plasma } = options.collisions;
  const rate =
    fastestRate(options.collisions, temperatureOf(plasma, peak)) * temperatureRatio(plasma);
  const plan = await planTransport(event, {
    ...options,
    fixedGrid: true,
    azimuths: Math.min(resolution.azimuths, 16),
    polarStep: 1,
    timeStep: 0.2,
    shifts: 1,
    times: [period.from, period.to],
    collisions: rate > 0 ? rtaCollisions(1 / (5 * rate)) : noCollisions(),
  });
  return (await runPlan(plan, { signal: options.signal })).frames[1];
}

/** T^ττ and v₂ at the last time, on the event's own cells and on those of half the size. */
type Outcomes = Record<'own' | 'finer', { readonly energy: Float64Array; readonly v2: number }>;

async function outcomesOf(section: InitialEvent, plan: TransportPlan): Promise<Outcomes> {
  const axes = varying(axesOf(section.lattice, joinedAxes(plan.options)));
  // Each axis that has been halved doubles the strides of those after it.
  const inTurn = axes.map((axis, at) => ({ ...axis, stride: 2 ** at * axis.stride }));
  const event: InitialEvent = { ...section, quarkShare: undefined };
  const finer = await cheapRun(inTurn.reduce(halved, event), plan);
  const own = await cheapRun(event, plan);
  return {
    own: { energy: own.tensor.tt, v2: own.observables.v2 },
    finer: { energy: axes.reduce(joined, finer.tensor.tt), v2: finer.observables.v2 },
  };
}

/** The same in a large plane, around its roughest cell and its hottest. They tell nothing of v₂. */
async function outcomesInPatches(plane: InitialEvent, plan: TransportPlan): Promise<Outcomes> {
  const [axes, energy] = [axesOf(plane.lattice), energyOf(plane)];
  const roughest = roughestCell(energy, varying(axes), ROUGHNESS).cell;
  const [own, finer]: number[][] = [[], []];
  for (const cell of new Set([roughest, energy.indexOf(rangeOf(energy).peak)])) {
    const spans = spansAround(axes, cell, (axis) => PATCH + reachAlong(axis, plan.period));
    const patch = patchOf(plane, spans);
    const outcomes = await outcomesOf(patch, plan);
    // Only these are out of reach of the patch's edges.
    const inner = spansAround(axes, cell, () => PATCH).map(({ first, cells }, at) => ({
      first: first - spans[at].first,
      cells,
    }));
    own.push(...cropped(outcomes.own.energy, axesOf(patch.lattice), inner));
    finer.push(...cropped(outcomes.finer.energy, axesOf(patch.lattice), inner));
  }
  // The vacuum around the event belongs to its range.
  const withVacuum = (values: number[]): Outcomes['own'] => ({
    energy: Float64Array.from([0, ...values]),
    v2: 0,
  });
  return { own: withVacuum(own), finer: withVacuum(finer) };
}

async function errorsOf(
  section: InitialEvent,
  plan: TransportPlan,
): Promise<Record<'field' | 'flow' | 'v2', number>> {
  const inPatches = !plan.options.periodic && isLargePlane(section, plan.options);
  const { own, finer } = await (inPatches ? outcomesInPatches : outcomesOf)(section, plan);
  const { least, peak } = rangeOf(finer.energy);
  const field = ratio(largestDifference(finer.energy, own.energy), peak - least);
  return { field, flow: Math.abs(finer.v2 - own.v2), v2: own.v2 };
}

/** The index in the grown lattice of a cell of the given one. */
function grownCell(given: readonly Axis[], grown: readonly Axis[], cell: number): number {
  const added = (at: number): number => (grown[at].cells - given[at].cells) / 2;
  return total(given.map((axis, at) => (indexAlong(axis, cell) + added(at)) * grown[at].stride));
}

/** Of the slices, or of the cells in the plane. */
async function warningsAlong(isBeam: boolean, plan: TransportPlan): Promise<string[]> {
  const { given, period, options } = plan;
  const isTested = (axis: Axis): boolean => isAlongBeam(axis) === isBeam;
  const all = axesOf(given.lattice, joinedAxes(options));
  const axes = varying(all).filter(isTested);
  const { least, peak } = rangeOf(energyOf(given));
  const { cell, size } = roughestCell(energyOf(given), axes, ROUGHNESS);
  const roughness = ratio(size, peak - least);
  if (roughness < SMOOTH) return [];
  const name = isBeam ? 'slices' : 'cells';
  const unit = isRapidity(axes[0], period.geometry) ? 'in η' : 'fm';
  const warningOf = (error: string): string[] => [
    `The ${name} of ${rounded(axes[0].step, 3)} ${unit} are too coarse for this event: ${error}. Give it on finer ${name}.`,
  ];
  options.onTrial?.(`${name} of half the size`);
  try {
    const across = varying(plan.axes).filter((axis) => !isTested(axis));
    const section = sectionOf(plan.event, across, grownCell(all, plan.axes, cell));
    const { field, flow, v2 } = await errorsOf(section, plan);
    const hasFlow = flow > NOTABLE.flow;
    if (field < NOTABLE.field && !(hasFlow && flow > NOTABLE.relativeFlow * v2)) return [];
    const inFlow = hasFlow ? `, and v2 by about ${withDigits(flow, 2)}` : '';
    return warningOf(
      `at the last time T^ττ is off by about ${percent(field)} of its peak${inFlow}`,
    );
  } catch (error) {
    // The trial on finer cells can pass a limit that the run itself keeps.
    if (!isInputError(error)) throw error;
    return warningOf(`T^ττ is off by about ${percent(roughness)} of its peak`);
  }
}

/** Warnings with an estimate of the error, if the cells or slices are too coarse for a planned run. */
export async function coarseCellWarnings(plan: TransportPlan): Promise<string[]> {
  if (plan.options.times.length === 1) return [];
  return [...(await warningsAlong(false, plan)), ...(await warningsAlong(true, plan))];
}
