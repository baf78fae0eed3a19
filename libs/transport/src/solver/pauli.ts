import { mostOccupancy, type Plasma } from '@ektlab/grids';
import { energyPerOccupancy, type Nodes } from './nodes.js';

/** Leaves room for rounding to single precision. */
const FULL = 1 - 1e-6;

/**
 * Gives the function that keeps the fermions of a cell at f ≤ 1. A node passes what it cannot hold to
 * the next harder one, and the last to the gluons. So each ray keeps its energy.
 */
export function createPauliBound(
  plasma: Plasma,
  nodes: Nodes,
  rays: number,
): (values: Float32Array) => void {
  const size = nodes.p.length;
  const bounded = plasma.species.flatMap((species, index) => {
    const most = FULL * mostOccupancy(species);
    if (most === Infinity) return [];
    return { first: index * size, room: energyPerOccupancy(species, nodes).map((x) => most * x) };
  });
  return (values) => {
    for (const { first, room } of bounded) {
      for (let ray = 0; ray < rays; ray++) {
        let excess = 0;
        for (let at = ray; at < size; at += rays) {
          const energy = values[first + at] + excess;
          values[first + at] = Math.min(energy, room[at]);
          excess = Math.max(energy - room[at], 0);
        }
        values[size - rays + ray] += excess;
      }
    }
  };
}
