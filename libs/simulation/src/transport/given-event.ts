// The event as the settings take it.
import { describeEvent, type NamedEvent } from '@ektlab/formats';
import { mapTensor } from '@ektlab/transport';
import type { TransportSettings } from './settings.js';

export function scaledEvent(event: NamedEvent, { scale = 1 }: TransportSettings): NamedEvent {
  if (scale === 1) return event;
  const scaled = (values: Float64Array): Float64Array => values.map((value) => scale * value);
  const { energy, tensor, reading } = event;
  return {
    ...event,
    energy: scaled(energy),
    tensor: tensor && mapTensor(tensor, scaled),
    reading: { ...reading, units: `${reading.units}, times ${scale}` },
  };
}

/** One line on how an event was read, and scaled. */
export function originOf(event: NamedEvent, settings: TransportSettings): string {
  const withoutTensor = { ...event, tensor: undefined };
  return describeEvent(
    scaledEvent(withoutTensor, settings),
    settings.times[0],
    settings.geometry === 'box',
  );
}
