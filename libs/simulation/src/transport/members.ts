// An event that each member of an ensemble evolves in turn.
import { jackknife } from '@ektlab/evolution';
import type { EventSummary } from '@ektlab/formats';
import {
  componentOf,
  componentsOf,
  landauMatchField,
  type TransportFrame,
} from '@ektlab/transport';

type Series = EventSummary['observables'];

/** Makes `mean`, which is that of `count` runs, the mean of those and one more. */
export function addToMean(
  mean: readonly TransportFrame[],
  count: number,
  more: readonly TransportFrame[],
): TransportFrame[] {
  function add(values: Float64Array, others: Float64Array): void {
    others.forEach((value, cell) => (values[cell] += (value - values[cell]) / (count + 1)));
  }
  return mean.map((frame, at) => {
    for (const [name, values] of componentsOf(frame.tensor)) {
      add(values, componentOf(more[at].tensor, name));
    }
    add(frame.outside, more[at].outside);
    return { ...frame, fluid: landauMatchField(frame.tensor) };
  });
}

/** The members' mean of each observable, and its jackknife error if there are several. */
export function combineSeries(members: readonly Series[]): {
  observables: Series;
  errors?: Series;
} {
  if (members.length === 1) return { observables: members[0] };
  const part = (which: 'mean' | 'error'): Series =>
    Object.fromEntries(
      Object.entries(members[0]).map(([name, values]) => [
        name,
        values.map((_, at) => jackknife(members.map((series) => series[name][at]))[which]),
      ]),
    );
  return { observables: part('mean'), errors: part('error') };
}
