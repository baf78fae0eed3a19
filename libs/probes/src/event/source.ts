// A part of an event's space and time, as a source of probes.
import {
  ENERGY_POWER,
  energyPerMoment,
  energyPerOccupancy,
  HBAR_C,
  nearestSlice,
  nodeMomenta,
  type TransportPlan,
  type Volume,
} from '@ektlab/transport';
import type { Source } from '../source.js';

/** The solver's channels are all nodes in p_T, and the closure's are moments. */
function contentOf(
  { layout: { channels } }: TransportPlan,
  { run, time }: Volume,
): Source['content'] {
  if (channels.some(({ power }) => power !== ENERGY_POWER)) {
    return { kind: 'moments', perMoment: channels.map(({ species }) => energyPerMoment(species)) };
  }
  const { species } = run.plasma;
  const nodes = nodeMomenta(run, channels.length / species.length, time);
  const perOccupancy = species.map((own) => energyPerOccupancy(own, nodes));
  return { kind: 'nodes', p: nodes.p, perOccupancy };
}

export function sourceOf(plan: TransportPlan, volume: Volume): Source {
  const { run, rays, places, slices, isAxial, read, sizeOf } = volume;
  const common = { rays, places, isAxial, content: contentOf(plan, volume), volume: HBAR_C ** -4 };
  if (run.fan.geometry === 'bjorken' && (plan.lattice.nz ?? 1) > 1) {
    return { ...common, slices, read, weightOf: sizeOf };
  }
  // As for the observables, the slice of a box that is nearest to z = 0 stands for all.
  const { lattice } = plan;
  const slice = nearestSlice(lattice) - nearestSlice(lattice, slices.first);
  const isHeld = slice >= 0 && slice < slices.count;
  return {
    ...common,
    read: (place) => read(place, slice),
    weightOf: (place) => (isHeld ? sizeOf(place, slice) : 0),
  };
}
