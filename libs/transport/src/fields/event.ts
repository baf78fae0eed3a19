import type { Lattice } from './lattice.js';
import { hasSeveralSlices } from './slices.js';
import { mapTensor, type TensorField } from './tensor.js';

/** An event at the first time: T^ττ in GeV/fm³ in each cell, or the whole tensor. */
export type InitialEvent = {
  readonly lattice: Lattice;
  /** The quarks' share of each cell's T^ττ, if the event knows it. */
  readonly quarkShare?: Float64Array;
} & ({ readonly energy: Float64Array } | { readonly tensor: TensorField });

export function energyOf(event: InitialEvent): Float64Array {
  return 'energy' in event ? event.energy : event.tensor.tt;
}

/** The event on another lattice, to which `carry` takes each of its fields. */
export function mapEvent(
  event: InitialEvent,
  lattice: Lattice,
  carry: (field: Float64Array) => Float64Array,
): InitialEvent {
  const quarkShare = event.quarkShare && carry(event.quarkShare);
  return 'energy' in event
    ? { lattice, quarkShare, energy: carry(event.energy) }
    : { lattice, quarkShare, tensor: mapTensor(event.tensor, carry) };
}

/** Whether the plasma is even in p_z at all times: it has one slice, and no odd component but zeros. */
export function staysEven(event: InitialEvent): boolean {
  const odd = 'tensor' in event ? [event.tensor.tz, event.tensor.xz, event.tensor.yz] : [];
  return (
    !hasSeveralSlices(event.lattice) && !odd.some((field) => field?.some((value) => value !== 0))
  );
}
