// At τ = 0 the tensor is infinite, so its frame holds τT^μν: that of particles with no p_z, at rest.
import { energyOf } from '../fields/event.js';
import { landauMatchField } from '../fields/landau.js';
import { sliceOfField, slicePlaces } from '../fields/slices.js';
import { total } from '../fields/statistics.js';
import { createTensorField } from '../fields/tensor.js';
import type { TransportPlan } from '../plan/plan.js';
import { raysAt } from '../rays/rays.js';
import { measuredComponents } from '../state/layout.js';
import type { SliceBudget } from './energy-budget.js';
import { observed } from './observe.js';
import type { TransportFrame } from './result.js';

export function frameAtZero(plan: TransportPlan): TransportFrame {
  const { event, lattice, layout, period } = plan;
  const tt = energyOf(event).map((energy) => energy * period.from);
  const tensor = {
    ...createTensorField(tt.length, measuredComponents(layout)),
    tt,
    xx: tt.map((energy) => energy / 2),
    yy: tt.map((energy) => energy / 2),
  };
  const quarkShare = event.quarkShare?.map((share, cell) => (tt[cell] > 0 ? share : 0));
  const { share, azimuths } = raysAt(layout.run.fan, 0);
  function ofSlice(slice: number): SliceBudget {
    const sum = total(sliceOfField(lattice, tt, slice));
    const kept = share.map((own, ray) => (ray < azimuths ? sum / (own * azimuths) : 0));
    return { kept, left: share.map(() => 0), work: 0, escaped: 0 };
  }
  const frame = {
    time: 0,
    tensor,
    fluid: landauMatchField(tensor),
    ...(quarkShare && { quarkShare }),
    outside: new Float64Array(tt.length),
  };
  return observed(plan, frame, {
    budget: { ofSlice, escaped: () => ({ energy: 0, momentum: 0 }) },
    outsideValidity: slicePlaces(lattice).map(() => 0),
  });
}
