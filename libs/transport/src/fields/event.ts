import type { Lattice } from './lattice.js';
import { mapTensor, type TensorField } from './tensor.js';

/** An event at the first time: T^ττ in GeV/fm³ in each cell, or the whole tensor. */
export type InitialEvent =
  | { readonly lattice: Lattice; readonly energy: Float64Array }
  | { readonly lattice: Lattice; readonly tensor: TensorField };

export function energyOf(event: InitialEvent): Float64Array {
  return 'energy' in event ? event.energy : event.tensor.tt;
}

/** The event on another lattice, to which `carry` takes each of its fields. */
export function mapEvent(
  event: InitialEvent,
  lattice: Lattice,
  carry: (field: Float64Array) => Float64Array,
): InitialEvent {
  return 'energy' in event
    ? { lattice, energy: carry(event.energy) }
    : { lattice, tensor: mapTensor(event.tensor, carry) };
}
