// An event that each member of an ensemble evolves in turn.
import { mapValues } from '@ektlab/base';
import { jackknife } from '@ektlab/evolution';
import type { EventSummary } from '@ektlab/formats';
import {
  componentOf,
  componentsOf,
  landauMatchField,
  type TransportFrame,
  type TransportResult,
} from '@ektlab/transport';
import type { Series } from './series.js';

type Nested = number | readonly Nested[];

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

/** The members' mean of each observable, and its jackknife error if there are several. */
export function combineSeries(
  members: readonly Series[],
): Series & Pick<EventSummary, 'errors' | 'profileErrors'> {
  if (members.length === 1) return members[0];
  function part<Key extends keyof Series>(key: Key, which: 'mean' | 'error'): Series[Key] {
    const combine = (all: readonly Nested[]): Nested => {
      const [first] = all;
      if (typeof first === 'number') return jackknife(all as number[])[which];
      return first.map((_, at) => combine(all.map((own) => (own as Nested[])[at])));
    };
    const tables = members.map((series) => series[key] as Record<string, Nested>);
    return mapValues(tables[0], (_, name) =>
      combine(tables.map((own) => own[name])),
    ) as Series[Key];
  }
  return {
    observables: part('observables', 'mean'),
    errors: part('observables', 'error'),
    ...(members[0].profiles && {
      profiles: part('profiles', 'mean'),
      profileErrors: part('profiles', 'error'),
    }),
    ...(members[0].laboratory && { laboratory: part('laboratory', 'mean') }),
  };
}
