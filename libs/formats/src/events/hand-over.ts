// A result's frames as hydrodynamics gets them, in every format.
import {
  handOverFluid,
  regulate,
  tensorOfHydro,
  type EventFrame,
  type HydroFluid,
  type TensorField,
} from '@ektlab/transport';
import type { EventResult } from './result.js';

type Switch = Pick<EventResult, 'settings' | 'handOver'>;

/** Whether a frame holds its densities times τ, which is all that is finite of them. */
export function isAtZero({ settings }: Pick<EventResult, 'settings'>, time: number): boolean {
  return time === 0 && settings.geometry !== 'box';
}

/** With the equation of state of the hand-over. */
export function matched(result: Switch, { time, fluid }: EventFrame): HydroFluid {
  const { handOver } = result;
  return handOver && !isAtZero(result, time) ? handOverFluid(handOver, fluid) : fluid;
}

/** As it is written: matched, and then with its π regulated, if that was asked for. */
export function handedOver(result: Switch, frame: EventFrame): HydroFluid {
  const { regulator } = result.settings;
  const fluid = matched(result, frame);
  return regulator === undefined ? fluid : { ...fluid, pi: regulate(fluid, regulator).pi };
}

/** The T^μν of that fluid. Keeping the energy keeps all of it. */
export function tensorHandedOver(result: Switch, frame: EventFrame): TensorField {
  const { settings, handOver } = result;
  const isKept =
    settings.regulator === undefined && !(handOver?.eos && handOver.match === 'entropy');
  return isKept ? frame.tensor : tensorOfHydro(handedOver(result, frame));
}
