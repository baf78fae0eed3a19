import { isAtZero, readEventFields, readEventRanges, type EventSummary } from '@ektlab/formats';
import { plasmaOf } from '@ektlab/grids';
import { temperatureOf } from '@ektlab/transport';
import { max } from 'd3-array';
import { commonCells, cropped } from '../protocol/common-cells.js';
import { frameAt, type EventFrames, type EventMaps } from '../protocol/events.js';
import {
  isSliced,
  latticeOfPlane,
  nearestPlane,
  placeOfPlane,
  type Cut,
} from '../protocol/planes.js';

export interface OpenResult {
  readonly path: string;
  readonly summary: EventSummary;
}

/** Of the peak. It lets through an event that has been written with six digits. */
const SAME_START = 1e-4;

function packed(values: Float64Array): string {
  return Buffer.from(values.buffer, values.byteOffset, values.byteLength).toString('base64');
}

export async function readMaps(
  { path, summary }: OpenResult,
  time: number,
  cut: Cut,
  withTemperature: boolean,
): Promise<EventMaps<string>> {
  const frame = frameAt(summary.times, time);
  const fields = await readEventFields(
    path,
    frame,
    ['e', 'u_t', 'u_x', 'u_y', 'pl_over_pt'],
    ['u_z', 'outside_validity', 'quark_share', 'e_kinetic'],
    { axis: cut.axis, index: nearestPlane(summary.lattice, cut) },
  );
  // The maps are of the plasma, whatever hydrodynamics is given.
  const e = fields.e_kinetic ?? fields.e;
  const isTimesTau = isAtZero(summary, time);
  const ranges = isSliced(summary) ? await readEventRanges(path, frame) : undefined;
  const plasma = plasmaOf(summary.settings.nf ?? 0);
  const temperature = (e: number): number => temperatureOf(plasma, e);
  const velocity = (u: Float64Array): string => packed(u.map((part, at) => part / fields.u_t[at]));
  return {
    lattice: latticeOfPlane(summary.lattice, cut),
    ranges: ranges && { ...ranges, temperature: ranges.e?.map(temperature) },
    isTimesTau,
    e: packed(e),
    vx: velocity(fields.u_x),
    vy: velocity(fields.u_y),
    vz: fields.u_z && velocity(fields.u_z),
    plOverPt: packed(fields.pl_over_pt),
    outside: fields.outside_validity && packed(fields.outside_validity),
    quarkShare: fields.quark_share && packed(fields.quark_share),
    temperature: withTemperature && !isTimesTau ? packed(e.map(temperature)) : undefined,
  };
}

/** Whether they start from the same T^ττ or τT^ττ in this plane, or one where the other then was. */
async function startAlike(a: OpenResult, b: OpenResult, cut: Cut): Promise<boolean> {
  const common = commonCells(
    latticeOfPlane(a.summary.lattice, cut),
    latticeOfPlane(b.summary.lattice, cut),
  );
  const energyOf = async ({ path, summary }: OpenResult, time: number): Promise<number[]> => {
    const frame = frameAt(summary.times, time);
    if (frame < 0 || !common) return [];
    const plane = { axis: cut.axis, index: nearestPlane(summary.lattice, cut) };
    const { T_tt } = await readEventFields(path, frame, ['T_tt'], [], plane);
    return cropped(T_tt, latticeOfPlane(summary.lattice, cut), common);
  };
  const agree = (own: number[], other: number[], factor = 1): boolean => {
    const peak = max(own) ?? 0;
    return (
      peak > 0 &&
      own.every((value, cell) => Math.abs(value - factor * other[cell]) <= SAME_START * peak)
    );
  };
  const [startA, startB] = [a.summary.times[0], b.summary.times[0]];
  const [firstA, firstB] = [await energyOf(a, startA), await energyOf(b, startB)];
  return (
    agree(firstA, firstB) ||
    agree(firstA, firstB, (startB || 1) / (startA || 1)) ||
    (startA < startB && agree(firstB, await energyOf(a, startB))) ||
    (startB < startA && agree(firstA, await energyOf(b, startA)))
  );
}

const CENTRAL_PLANES: readonly Cut[] = [
  { axis: 'z', at: 0 },
  { axis: 'y', at: 0 },
];

/**
 * Names repeat from one batch to the next, so T^ττ decides. Two runs on slices are of one event if
 * they start alike in the plane on show, or in both central planes, since that on show may be empty.
 */
export async function kinshipOf(
  a: OpenResult,
  b: OpenResult,
  cut: Cut,
): Promise<EventFrames['kinship']> {
  const lattices = [a.summary.lattice, b.summary.lattice];
  const [planeA, planeB] = lattices.map((lattice) => latticeOfPlane(lattice, cut));
  const [placeA, placeB] = lattices.map((lattice) => placeOfPlane(lattice, cut));
  if (!commonCells(planeA, planeB) || Math.abs(placeA - placeB) > 1e-6) return 'other grid';
  if (await startAlike(a, b, cut)) return 'same';
  const sliced = [a.summary, b.summary].filter(isSliced).length;
  if (sliced < 2) return sliced ? 'other slice' : 'other event';
  for (const central of CENTRAL_PLANES)
    if (!(await startAlike(a, b, central))) return 'other event';
  return 'same';
}
