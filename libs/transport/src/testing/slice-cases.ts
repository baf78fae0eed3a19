// Cases with known answers for events with slices.
import { readFileSync } from 'node:fs';
import { packageFile } from '@ektlab/base';
import { rtaCollisions } from '../collisions/rta.js';
import { sampleOnLattice, slicedLattice, squareLattice, type Lattice } from '../fields/lattice.js';
import { nearestSlice, slicePlaces } from '../fields/slices.js';
import { largestDifference } from '../fields/statistics.js';
import {
  createTensorField,
  setTensorAt,
  TENSOR_COMPONENTS,
  tensorAt,
  type Tensor,
} from '../fields/tensor.js';
import type { TransportFrame } from '../run/result.js';
import { transport, type TransportOptions } from '../run/transport.js';

type CaseOptions = Omit<TransportOptions, 'times'>;
type EnergyAt = (x: number, y: number, eta: number) => number;

interface SlicedRtaEvent {
  name: string;
  size: number;
  etaSize: number;
  uniformInPlane: boolean;
  etaOverS: number;
  squeeze: number;
  times: number[];
  eta: number[];
  profiles: Record<string, number[][]>;
}

export const SLICED_RTA_EVENTS: SlicedRtaEvent[] = JSON.parse(
  readFileSync(packageFile('datasets/transport3d.json'), 'utf8'),
).rtaEvents;

/** The formulas of the reference's events. */
const RTA_ENERGIES: Record<string, EnergyAt> = {
  bump: (x, y, eta) => 100 * Math.exp(-(eta ** 2) / 1.2),
  tilted: (x, y, eta) => 120 * Math.exp(-((x - 0.6 * eta) ** 2) / 6 - y ** 2 / 9 - eta ** 2 / 3),
};

export function slicedEvent(plane: Lattice, slices: number, step: number, energyAt: EnergyAt) {
  const lattice = slicedLattice(plane, slices * step, slices);
  return { lattice, energy: sampleOnLattice(lattice, energyAt) };
}

/**
 * Each profile's largest error in an event of the reference, on slices of 0.25. At each time it is over
 * the profile's largest value, and but for `energy` beyond 2·10⁻⁵ of the largest `energy`.
 */
export async function slicedRtaErrors(
  { name, size, etaSize, uniformInPlane, etaOverS, squeeze, times, eta, profiles }: SlicedRtaEvent,
  cells: number,
  options: Partial<CaseOptions>,
): Promise<Record<string, number>> {
  const plane = squareLattice(size, uniformInPlane ? 1 : cells);
  const event = slicedEvent(plane, 4 * etaSize, 0.25, RTA_ENERGIES[name]);
  const collisions = rtaCollisions(etaOverS);
  const { lattice, frames } = await transport(event, { times, squeeze, collisions, ...options });
  const errorOf = (key: string, at: number): number => {
    const own = eta.map((place) => frames[at].profiles?.[key][nearestSlice(lattice, place)] ?? NaN);
    const allowance = key === 'energy' ? 0 : 2e-5 * Math.max(...profiles.energy[at]);
    const excess = largestDifference(own, profiles[key][at]) - allowance;
    return excess <= 0 ? 0 : excess / Math.max(...profiles[key][at].map(Math.abs));
  };
  return Object.fromEntries(
    Object.keys(profiles).map((key) => [key, Math.max(...times.map((_, at) => errorOf(key, at)))]),
  );
}

/** The larger of the changes in the laboratory's energy and P_z, with what has left. */
export function laboratoryImbalance({ laboratory }: TransportFrame): number {
  const { energyImbalance = NaN, momentumImbalance = NaN } = laboratory ?? {};
  return Math.max(Math.abs(energyImbalance), Math.abs(momentumImbalance));
}

/**
 * How far thermal plasma at rest in the laboratory drifts from 1 to 1.5 fm, in e over itself and in
 * the flow's rapidity. That is within |η| ≤ `reach`, which the vacuum beyond the ends does not get to.
 */
export async function restingPlasmaDrift(
  reach: number,
  step: number,
  options: CaseOptions,
): Promise<number> {
  const slices = 2 * Math.round((reach + 2.5) / step) + 1;
  const lattice = slicedLattice(squareLattice(1, 1), slices * step, slices);
  const tensor = createTensorField(slices, TENSOR_COMPONENTS);
  const pressure = 1;
  slicePlaces(lattice).forEach((eta, slice) => {
    const [ut, uz] = [Math.cosh(eta), -Math.sinh(eta)];
    const [tt, tz, zz] = [4 * ut * ut - 1, 4 * ut * uz, 4 * uz * uz + 1].map((x) => x * pressure);
    setTensorAt(tensor, slice, { tt, tz, zz, xx: pressure, yy: pressure });
  });
  const run = await transport({ lattice, tensor }, { times: [1, 1.5], ...options });
  const { e, uz } = run.frames[1].fluid;
  const drifts = slicePlaces(run.lattice).flatMap((eta, slice) =>
    Math.abs(eta) > reach
      ? []
      : [e[slice] / (3 * pressure) - 1, Math.asinh(uz?.[slice] ?? NaN) + eta],
  );
  return Math.max(...drifts.map(Math.abs));
}

/**
 * How far a cell that flows and is sheared relaxes otherwise in a box when x and z are exchanged.
 * Both that `error` and the `change` that collisions make are the largest in T^μν, over T^ττ.
 */
export async function turnedCellError(
  options: CaseOptions,
): Promise<Record<'error' | 'change', number>> {
  const turned = ({ tt, tx, ty, tz, xx, xy, xz, yy, yz, zz }: Tensor): Tensor => ({
    tt,
    tx: tz,
    ty,
    tz: tx,
    xx: zz,
    xy: yz,
    xz,
    yy,
    yz: xy,
    zz: xx,
  });
  async function relaxed(start: Tensor): Promise<Tensor> {
    const tensor = createTensorField(1, TENSOR_COMPONENTS);
    setTensorAt(tensor, 0, start);
    const event = { lattice: squareLattice(1, 1), tensor };
    const { frames } = await transport(event, { geometry: 'box', times: [0, 1], ...options });
    return tensorAt(frames[1].tensor, 0);
  }
  const start = { tt: 20, tx: 8, ty: -2, tz: 0, xx: 6.5, xy: 1, xz: 0, yy: 8, yz: 0, zz: 5.5 };
  const own = await relaxed(start);
  const distanceTo = (other: Tensor): number =>
    Math.max(...TENSOR_COMPONENTS.map((name) => Math.abs(own[name] - other[name]))) / start.tt;
  return { error: distanceTo(turned(await relaxed(turned(start)))), change: distanceTo(start) };
}
