// What an event holds at the first time, where it does not say so itself.
import { dot, percent } from '@ektlab/base';
import { energyOf, type InitialEvent } from '../fields/event.js';
import { landauMatchField, longitudinalPressure } from '../fields/landau.js';
import { isQuark, thermalQuarkShare } from '../fields/shares.js';
import { rangeOf, ratio, total } from '../fields/statistics.js';
import type { TensorField } from '../fields/tensor.js';
import { squeezeWith, type Start, type StartName } from '../starts/spectrum.js';
import { TRANSPORT_DEFAULTS as DEFAULTS, type PlanOptions } from './options.js';

/** A tensor with a smaller mean P_L/e starts with the glasma's spectrum, and any other with a thermal one. */
const GLASMA_PRESSURE = 0.1;

/** In the cells' rest frames, weighted with T^ττ. */
function meanPlOverE(tensor: TensorField): number {
  const fluid = landauMatchField(tensor);
  const pressures = tensor.tt.map((energy, cell) =>
    fluid.hasRestFrame[cell]
      ? energy * ratio(longitudinalPressure(fluid, cell), fluid.e[cell])
      : tensor.zz[cell],
  );
  return ratio(total(pressures), total(tensor.tt));
}

/**
 * For a tensor, ξ sets the glasma's occupancy alone. Scattering has widened a plasma with less than
 * the usual ξ, and has lowered that. Free streaming has flattened one with more, and has kept it.
 */
function spectrumOf(event: InitialEvent, options: PlanOptions): Pick<Start, 'name' | 'squeeze'> {
  const thermal = { name: 'thermal', squeeze: 1 } as const;
  if ('energy' in event) {
    const { start = DEFAULTS.start, squeeze = DEFAULTS.squeeze } = options;
    return start === 'thermal' ? thermal : { name: start, squeeze };
  }
  const plOverE = meanPlOverE(event.tensor);
  if (!(plOverE < GLASMA_PRESSURE)) return thermal;
  return { name: 'glasma', squeeze: squeezeWith(plOverE, DEFAULTS.squeeze) };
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
  const { name, squeeze } = spectrumOf(given, options);
  const quarkShare = quarkSharesOf(given, options, name);
  return {
    start: { name, squeeze, mostQuarkShare: quarkShare && rangeOf(quarkShare).peak },
    event: { ...given, quarkShare },
    warnings: quarkShare ? [] : lostQuarkWarnings(given),
  };
}
