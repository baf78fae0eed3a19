// An event that each member of an ensemble evolves in turn.
import { mapValues } from '@ektlab/base';
import type { EventSummary } from '@ektlab/formats';
import { meanOfSpectra } from '@ektlab/probes';
import { meanOfMembers, type Calibration } from '@ektlab/surrogates';
import {
  componentOf,
  componentsOf,
  landauMatchField,
  type TransportFrame,
  type TransportResult,
} from '@ektlab/transport';
import { mean as meanOf } from 'd3-array';
import type { Series } from './series.js';

type MemberRun = Pick<TransportResult, 'frames' | 'warnings' | 'mismatch'>;

/** The members so far: their mean frames, each one's series, and what else the first reported. */
export interface Members extends MemberRun {
  readonly series: readonly Series[];
}

/** Makes `mean`, which is that of `count` runs, the mean of those and one more. */
function addToMean(
  mean: readonly TransportFrame[],
  count: number,
  more: readonly TransportFrame[],
): TransportFrame[] {
  function add(values: Float64Array, others: Float64Array): void {
    others.forEach((value, cell) => (values[cell] += (value - values[cell]) / (count + 1)));
  }
  return mean.map((frame, at) => {
    const { quarkShare, tensor } = frame;
    // The share of the mean energy, which weighs each run's share with its T^ττ.
    more[at].quarkShare?.forEach((share, cell) => {
      const [own, other] = [count * tensor.tt[cell], more[at].tensor.tt[cell]];
      if (quarkShare && other > 0)
        quarkShare[cell] += ((share - quarkShare[cell]) * other) / (own + other);
    });
    for (const [name, values] of componentsOf(frame.tensor)) {
      add(values, componentOf(more[at].tensor, name));
    }
    add(frame.outside, more[at].outside);
    return { ...frame, fluid: landauMatchField(frame.tensor) };
  });
}

/** It changes the frames of `members` in place. */
export function withMember(members: Members | undefined, run: MemberRun, own: Series): Members {
  const { frames, warnings, mismatch } = run;
  if (!members) return { frames, warnings, mismatch, series: [own] };
  const mean = addToMean(members.frames, members.series.length, frames);
  return { ...members, frames: mean, series: [...members.series, own] };
}

/** The members' mean of each observable, and its error if there are several. */
export function combineSeries(
  members: readonly Series[],
  calibration?: Calibration,
): Series & Pick<EventSummary, 'errors' | 'profileErrors'> {
  const [first] = members;
  if (members.length === 1) return first;
  const laboratory =
    first.laboratory &&
    mapValues(first.laboratory, (values, name) =>
      values.map((_, at) => meanOf(members, (own) => own.laboratory?.[name][at]) ?? NaN),
    );
  return {
    ...meanOfMembers(members, calibration?.events),
    ...(laboratory && { laboratory }),
    ...meanOfSpectra(members),
  };
}
