import { join } from 'node:path';
import { openEvents } from '@ektlab/formats';
import type { InitialEvent } from '@ektlab/transport';
import { collisionOf, eventOf } from '@ektlab/transport/testing';

/** An event of the folder EKTLAB_OUTSIDE, if that is set. */
export async function outsideEvent(
  name: string,
  time: number,
  etaStep?: number,
): Promise<InitialEvent | undefined> {
  const folder = process.env.EKTLAB_OUTSIDE;
  if (!folder) return undefined;
  const list = await openEvents([join(folder, name)]);
  const { lattice, energy, tensor } = await list.events[0].read({ time, etaStep });
  await list.close();
  return tensor ? { lattice, tensor } : { lattice, energy };
}

/** Lead collisions on 120² cells at 0.2 fm: TRENTo's from that folder, or our own. */
export async function sampleEvent(index: number): Promise<{ name: string; event: InitialEvent }> {
  const name = join('trento', `${index}.dat`);
  const event = await outsideEvent(name, 0.2);
  if (event) return { name, event };
  return { name: `Own event ${index}`, event: eventOf(24, [120, 120], collisionOf(index)) };
}
