import { readEventFields, type EventSummary } from '@ektlab/formats';
import { plasmaOf } from '@ektlab/grids';
import { temperatureOf } from '@ektlab/transport';
import { max } from 'd3-array';
import { commonCells, cropped } from '../protocol/common-cells.js';
import { frameAt, type EventFrames, type EventMaps } from '../protocol/events.js';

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
  withTemperature: boolean,
): Promise<EventMaps<string>> {
  const names = ['e', 'u_t', 'u_x', 'u_y', 'pl_over_pt'] as const;
  const fields = await readEventFields(path, frameAt(summary.times, time), names, [
    'outside_validity',
    'quark_share',
  ]);
  const plasma = plasmaOf(summary.settings.nf ?? 0);
  const velocity = (u: Float64Array): string => packed(u.map((part, at) => part / fields.u_t[at]));
  return {
    lattice: summary.lattice,
    e: packed(fields.e),
    vx: velocity(fields.u_x),
    vy: velocity(fields.u_y),
    plOverPt: packed(fields.pl_over_pt),
    outside: fields.outside_validity && packed(fields.outside_validity),
    quarkShare: fields.quark_share && packed(fields.quark_share),
    temperature: withTemperature
      ? packed(fields.e.map((e) => temperatureOf(plasma, e)))
      : undefined,
  };
}

/**
 * Names repeat from one batch to the next, so T^ττ decides. Two runs are of one event if they start
 * from the same T^ττ or τT^ττ, or if one starts where the other was at that time.
 */
export async function kinshipOf(a: OpenResult, b: OpenResult): Promise<EventFrames['kinship']> {
  const common = commonCells(a.summary.lattice, b.summary.lattice);
  if (!common) return 'other grid';
  const energyOf = async ({ path, summary }: OpenResult, time: number): Promise<number[]> => {
    const frame = frameAt(summary.times, time);
    if (frame < 0) return [];
    return cropped((await readEventFields(path, frame, ['T_tt'])).T_tt, summary.lattice, common);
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
  const isSame =
    agree(firstA, firstB) ||
    agree(firstA, firstB, startB / startA) ||
    (startA < startB && agree(firstB, await energyOf(a, startB))) ||
    (startB < startA && agree(firstA, await energyOf(b, startA)));
  return isSame ? 'same' : 'other event';
}
