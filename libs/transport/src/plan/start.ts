// What an event holds at the first time, where it does not say so itself.
import { dot, percent } from '@ektlab/base';
import { energyOf, type InitialEvent } from '../fields/event.js';
import { isQuark, thermalQuarkShare } from '../fields/shares.js';
import { rangeOf, ratio, total } from '../fields/statistics.js';
import type { Start, StartName } from '../starts/spectrum.js';
import { TRANSPORT_DEFAULTS as DEFAULTS, type PlanOptions } from './options.js';

/** A tensor with less ∫ P_L/∫ T^ττ starts with the glasma's spectrum, and any other with a thermal one. */
const GLASMA_PRESSURE = 0.1;

function nameOf(event: InitialEvent, { start = DEFAULTS.start }: PlanOptions): StartName {
  if ('energy' in event) return start;
  const { tt, zz } = event.tensor;
  const excess = zz.reduce((sum, value, cell) => sum + value - GLASMA_PRESSURE * tt[cell], 0);
  return excess < 0 ? 'glasma' : 'thermal';
}

/** The share that was asked for comes first, then the event's own, and then that of the start. */
function quarkSharesOf(
  event: InitialEvent,
  { collisions: { plasma }, quarkShare }: PlanOptions,
  name: StartName,
): Float64Array | undefined {
  if (!plasma.species.some(isQuark)) return undefined;
  if (quarkShare === undefined && event.quarkShare) return event.quarkShare;
  const share = quarkShare ?? (name === 'thermal' ? thermalQuarkShare(plasma) : 0);
  return energyOf(event).map(() => share);
}

function lostQuarkWarnings(event: InitialEvent): string[] {
  const energy = energyOf(event);
  const share = event.quarkShare ? ratio(dot(event.quarkShare, energy), total(energy)) : 0;
  if (share === 0) return [];
  return [
    `Quarks hold ${percent(share)} of the event's energy, but this plasma has none, so gluons take that energy. Give the number of flavours, nf, to keep them.`,
  ];
}

/** The start, and the event with the quarks' share in each cell if and only if the plasma has quarks. */
export function startOf(
  given: InitialEvent,
  options: PlanOptions,
): { start: Start; event: InitialEvent; warnings: string[] } {
  const name = nameOf(given, options);
  const squeeze = name === 'thermal' ? 1 : (options.squeeze ?? DEFAULTS.squeeze);
  const quarkShare = quarkSharesOf(given, options, name);
  return {
    start: { name, squeeze, mostQuarkShare: quarkShare && rangeOf(quarkShare).peak },
    event: { ...given, quarkShare },
    warnings: quarkShare ? [] : lostQuarkWarnings(given),
  };
}
