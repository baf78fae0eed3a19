// Cells that are too coarse smear an event, and more so along the lattice's axes, which changes v₂.
// How much is measured: a cheap run on the event's cells is set against one on cells of half the size.
import { isInputError, percent, rounded, withDigits } from '@ektlab/base';
import { noCollisions, rtaCollisions } from '../collisions/rta.js';
import type { Lattice } from '../fields/lattice.js';
import { rangeOf, ratio } from '../fields/observables.js';
import { createTensorField, TENSOR_COMPONENTS } from '../fields/tensor.js';
import { grownEvent } from './growth.js';
import { energyOf, type InitialEvent, type Resolution, type TransportOptions } from './options.js';
import { transport } from './transport.js';

/** The sixth difference over 64. It passes the shortest wave whole, and one of six cells to 1.6%. */
const ROUGHNESS = [1, -6, 15, -20, 15, -6, 1].map((weight) => weight / 64);
/** What the right half of a cell has more than the cell's mean, by the quartic through five cells. */
const SLOPE = [3, -22, 0, 22, -3].map((weight) => weight / 128);
/** An event with less roughness than this share of its peak needs no trial. */
const SMOOTH = 0.008;
/** The errors that deserve a warning: in T^ττ over its peak, and in v₂ over itself or outright. */
const NOTABLE = { field: 0.02, relativeFlow: 0.03, flow: 5e-4 };

type Axis = 'x' | 'y';

/** A field with these weights applied along an axis. Past an open edge it goes on unchanged. */
function filtered(
  field: Float64Array,
  { nx, ny }: Lattice,
  { axis, weights, periodic }: { axis: Axis; weights: readonly number[]; periodic: boolean },
): Float64Array {
  const [length, stride] = axis === 'x' ? [nx, 1] : [ny, nx];
  const reach = (weights.length - 1) / 2;
  return field.map((_, cell) => {
    const index = Math.floor(cell / stride) % length;
    let sum = 0;
    for (let at = 0; at < weights.length; at++) {
      const other = index + at - reach;
      const within = periodic
        ? (other + reach * length) % length
        : Math.min(Math.max(other, 0), length - 1);
      sum += weights[at] * field[cell + (within - index) * stride];
    }
    return sum;
  });
}

function roughnessOf(event: InitialEvent, periodic: boolean): number {
  const energy = energyOf(event);
  const [x, y] = (['x', 'y'] as const).map((axis) =>
    filtered(energy, event.lattice, { axis, weights: ROUGHNESS, periodic }),
  );
  const most = x.reduce((sofar, value, cell) => Math.max(sofar, Math.abs(value + y[cell])), 0);
  const { least, peak } = rangeOf(energy);
  return ratio(most, peak - least);
}

/** Each cell cut in two along an axis. Both halves keep its ratios of T^μν to T^ττ. */
function halved(event: InitialEvent, axis: Axis, periodic: boolean): InitialEvent {
  const { nx, ny, dx, dy } = event.lattice;
  const [length, stride] = axis === 'x' ? [nx, 1] : [ny, nx];
  if (length === 1) return event;
  const energy = energyOf(event);
  const slopes = filtered(energy, event.lattice, { axis, weights: SLOPE, periodic });
  function cut(field: Float64Array, to: Float64Array): Float64Array {
    field.forEach((value, cell) => {
      const tilt = Math.min(Math.max(ratio(slopes[cell], energy[cell]), -1), 1);
      const first = 2 * cell - (cell % stride);
      [to[first], to[first + stride]] = [value * (1 - tilt), value * (1 + tilt)];
    });
    return to;
  }
  const finer = axis === 'x' ? { nx: 2 * nx, dx: dx / 2 } : { ny: 2 * ny, dy: dy / 2 };
  const lattice = { ...event.lattice, ...finer };
  if ('energy' in event) return { lattice, energy: cut(energy, new Float64Array(2 * nx * ny)) };
  const tensor = createTensorField(2 * nx * ny);
  for (const name of TENSOR_COMPONENTS) cut(event.tensor[name], tensor[name]);
  return { lattice, tensor };
}

async function errorsOf(
  event: InitialEvent,
  options: TransportOptions,
): Promise<{ field: number; flow: number; v2: number }> {
  const { periodic = false } = options;
  const fine = halved(halved(event, 'x', periodic), 'y', periodic);
  const [, finer] = (await transport(fine, options)).frames;
  const [, own] = (await transport(event, options)).frames;
  const [across, down] = [fine.lattice.nx / event.lattice.nx, fine.lattice.ny / event.lattice.ny];
  const means = new Float64Array(own.tensor.tt.length);
  finer.tensor.tt.forEach((value, cell) => {
    const [x, y] = [cell % fine.lattice.nx, Math.floor(cell / fine.lattice.nx)];
    const within = Math.floor(y / down) * event.lattice.nx + Math.floor(x / across);
    means[within] += value / (across * down);
  });
  const most = means.reduce(
    (sofar, mean, at) => Math.max(sofar, Math.abs(mean - own.tensor.tt[at])),
    0,
  );
  const { least, peak } = rangeOf(means);
  const { v2 } = own.observables;
  return { field: ratio(most, peak - least), flow: Math.abs(finer.observables.v2 - v2), v2 };
}

/** A warning with an estimate of the error, if the cells are too coarse for a run that was planned. */
export async function coarseCellWarnings(
  event: InitialEvent,
  options: Omit<TransportOptions, 'onProgress' | 'onEstimate' | 'onWarning' | 'onState'>,
  { azimuths, addedCells }: Resolution,
): Promise<string[]> {
  const { times, collisions, periodic = false } = options;
  const roughness = roughnessOf(event, periodic);
  if (times.length === 1 || roughness < SMOOTH) return [];
  const { nx, dx, dy } = event.lattice;
  const size = rounded(nx > 1 ? dx : dy, 3);
  const warningOf = (error: string): string[] => [
    `The cells of ${size} fm are too coarse for this event: ${error}. Give it on finer cells.`,
  ];
  options.onTrial?.('cells of half the size');
  try {
    const { field, flow, v2 } = await errorsOf(grownEvent(event, addedCells), {
      ...options,
      fixedGrid: true,
      azimuths: Math.min(azimuths, 16),
      polarStep: 1,
      timeStep: 0.2,
      shifts: 1,
      times: [times[0], times[times.length - 1]],
      collisions: collisions.rate > 0 ? rtaCollisions(1 / (5 * collisions.rate)) : noCollisions(),
    });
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
