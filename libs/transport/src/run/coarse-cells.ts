// Cells that are too coarse smear an event, and more so along the lattice's axes, which changes v₂.
// How much is measured: a cheap run on the event's cells is set against one on cells of half the size.
import { isInputError, percent, rounded, withDigits } from '@ektlab/base';
import { noCollisions, rtaCollisions } from '../collisions/rta.js';
import { energyOf, mapEvent, type InitialEvent } from '../fields/event.js';
import { axesOf, indexAlong, varying, withAxis, type Axis } from '../fields/lattice.js';
import { largestDifference, rangeOf, ratio } from '../fields/statistics.js';
import { temperatureRatio } from '../fields/units.js';
import { joinedAxes } from '../plan/options.js';
import { planTransport, type TransportPlan } from '../plan/plan.js';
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

/** A field with these weights applied along an axis. Past an open edge it goes on unchanged. */
function filtered(field: Float64Array, axis: Axis, weights: readonly number[]): Float64Array {
  const { cells, stride, periodic } = axis;
  const reach = (weights.length - 1) / 2;
  // The index that stands for each one from `reach` before the first to as many after the last.
  const within = Int32Array.from({ length: cells + 2 * reach }, (_, at) =>
    periodic ? (at - reach + reach * cells) % cells : Math.min(Math.max(at - reach, 0), cells - 1),
  );
  const sums = new Float64Array(field.length);
  for (let cell = 0; cell < field.length; cell++) {
    const index = indexAlong(axis, cell);
    for (let at = 0; at < weights.length; at++) {
      sums[cell] += weights[at] * field[cell + (within[index + at] - index) * stride];
    }
  }
  return sums;
}

function roughnessOf(energy: Float64Array, axes: readonly Axis[]): number {
  const roughs = axes
    .map((axis) => filtered(energy, axis, ROUGHNESS))
    .reduce((sum, more) => sum.map((value, cell) => value + more[cell]));
  const [own, rough] = [energy, roughs].map(rangeOf);
  return ratio(Math.max(rough.peak, -rough.least), own.peak - own.least);
}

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
  { options, resolution, period }: TransportPlan,
): Promise<TransportFrame> {
  // Gluons alone have the same T^μν at half the cost, if they relax at the same rate.
  const rate = options.collisions.rate * temperatureRatio(options.collisions.plasma);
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

async function errorsOf(plan: TransportPlan): Promise<Record<'field' | 'flow' | 'v2', number>> {
  const axes = varying(plan.axes);
  // Each axis that has been halved doubles the strides of those after it.
  const inTurn = axes.map((axis, at) => ({ ...axis, stride: 2 ** at * axis.stride }));
  const event: InitialEvent = { ...plan.event, quarkShare: undefined };
  const finer = await cheapRun(inTurn.reduce(halved, event), plan);
  const own = await cheapRun(event, plan);
  const means = axes.reduce(joined, finer.tensor.tt);
  const { least, peak } = rangeOf(means);
  const field = ratio(largestDifference(means, own.tensor.tt), peak - least);
  const { v2 } = own.observables;
  return { field, flow: Math.abs(finer.observables.v2 - v2), v2 };
}

/** A warning with an estimate of the error, if the cells are too coarse for a run that was planned. */
export async function coarseCellWarnings(plan: TransportPlan): Promise<string[]> {
  const { given, options } = plan;
  const axes = varying(axesOf(given.lattice, joinedAxes(options)));
  if (options.times.length === 1 || axes.length === 0) return [];
  const roughness = roughnessOf(energyOf(given), axes);
  if (roughness < SMOOTH) return [];
  const warningOf = (error: string): string[] => [
    `The cells of ${rounded(axes[0].step, 3)} fm are too coarse for this event: ${error}. Give it on finer cells.`,
  ];
  options.onTrial?.('cells of half the size');
  try {
    const { field, flow, v2 } = await errorsOf(plan);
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
