import { join } from 'node:path';
import { openEvents } from '@ektlab/formats';
import { slicedLattice, squareLattice, type InitialEvent } from '@ektlab/transport';
import { collisionOf, eventOf } from '@ektlab/transport/testing';

export const CELL_FM = 0.2;
const SLICE_ETA = 0.45;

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

export function latticeOf(cells: number, slices: number): InitialEvent['lattice'] {
  return slicedLattice(squareLattice(CELL_FM * cells, cells), SLICE_ETA * slices, slices);
}

/** A lumpy ellipse that turns into another along η, with a plateau and dilute ends. */
export function leadCollision(cells: number, slices: number): InitialEvent {
  const [forward, backward] = [0, 1].map(
    (seed) => eventOf(CELL_FM * cells, [cells, cells], collisionOf(seed)).energy,
  );
  const lattice = latticeOf(cells, slices);
  const energy = new Float64Array(cells ** 2 * slices);
  for (let slice = 0, cell = 0; slice < slices; slice++) {
    const eta = SLICE_ETA * (slice - Math.floor(slices / 2));
    const height = Math.exp(-(Math.max(Math.abs(eta) - 3, 0) ** 2) / 8);
    const share = (1 + Math.tanh(eta / 4)) / 2;
    for (let at = 0; at < forward.length; at++) {
      energy[cell++] = height * (share * forward[at] + (1 - share) * backward[at]);
    }
  }
  return { lattice, energy };
}
