// A run's observables, turned from a record for each time into a series for each name.
import { mapValues } from '@ektlab/base';
import { matched, type EventResult, type EventSummary } from '@ektlab/formats';
import {
  jumpsOf,
  nearestSlice,
  regulatorChange,
  shareBeyondHydro,
  sliceOfFrame,
  slicePlaces,
  type Lattice,
  type TransportFrame,
} from '@ektlab/transport';

export type Series = Pick<
  EventSummary,
  'observables' | 'profiles' | 'laboratory' | 'photons' | 'dileptons'
>;

function byName<Value>(rows: readonly Readonly<Record<string, Value>>[]): Record<string, Value[]> {
  return mapValues(rows[0], (_, name) => rows.map((row) => row[name]));
}

export function seriesOf(
  lattice: Lattice,
  frames: readonly Omit<TransportFrame, 'outside' | 'planes'>[],
  handing?: Pick<EventResult, 'settings' | 'handOver'>,
): Series {
  const { settings: { regulator } = {}, handOver } = handing ?? {};
  const handOvers = frames.map((frame) =>
    slicePlaces(lattice).map((_, slice): Record<string, number> => {
      const before = sliceOfFrame(lattice, frame, slice);
      const own = { ...before, fluid: handing ? matched(handing, before) : before.fluid };
      return {
        beyondHydro: shareBeyondHydro(own),
        ...(regulator !== undefined && { regulatorChange: regulatorChange(own, regulator) }),
        ...(handOver && jumpsOf(handOver.plasma, before.fluid, own.fluid)),
      };
    }),
  );
  const middle = nearestSlice(lattice);
  const observables = byName<number>(
    frames.map((frame, at) => ({ ...frame.observables, ...handOvers[at][middle] })),
  );
  if (!frames[0].profiles) return { observables };
  return {
    observables,
    profiles: byName(frames.map(({ profiles }, at) => ({ ...profiles, ...byName(handOvers[at]) }))),
    ...(frames[0].laboratory && {
      laboratory: byName<number>(frames.map(({ laboratory }) => ({ ...laboratory }))),
    }),
  };
}
