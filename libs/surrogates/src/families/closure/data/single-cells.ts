// The solver, one cell at a time. Each cell draws scatterings of its own, so that their noise
// averages out over an event. A cell that is the mirror image of another takes that one's result.
import { dot } from '@ektlab/base';
import { rayEnergies, type CollisionStep, type Collisions, type Rays } from '@ektlab/transport';
import { greatest, range } from 'd3-array';
import { MIRRORS } from './lumps.js';

/** Two cells count as images if they differ by less than this share, as rounding makes them. */
const ALIKE = 3e-4;

/** T^ττ of a cell of the solver. */
export function energyOf(values: Float32Array, rays: Rays): number {
  return dot(rays.share, rayEnergies(values, rays.count));
}

/** For each mirror, each ray's image. A ray that stands for its image in z is its own. */
function imagesOf({ x, y, z, count, rings, azimuths }: Rays): number[][] {
  const nearest = (length: number, closeness: (at: number) => number): number =>
    greatest(range(length), closeness) ?? 0;
  const isWhole = z[count - 1] < 0;
  return MIRRORS.map((sign) => {
    const turned = range(azimuths).map((own) =>
      nearest(azimuths, (k) => sign.x * x[own] * x[k] + sign.y * y[own] * y[k]),
    );
    return range(rings).flatMap((own) => {
      const wanted = (isWhole ? sign.z : 1) * z[own * azimuths];
      const ring = nearest(rings, (at) => -Math.abs(z[at * azimuths] - wanted));
      return turned.map((k) => ring * azimuths + k);
    });
  });
}

function isImage(values: Float32Array, other: Float32Array, image: readonly number[]): boolean {
  let [gap, size] = [0, 0];
  for (let first = 0; first < values.length; first += image.length) {
    for (let ray = 0; ray < image.length; ray++) {
      gap += Math.abs(values[first + ray] - other[first + image[ray]]);
      size += values[first + ray];
    }
  }
  return gap < ALIKE * size;
}

export interface SingleCells {
  /** Collides a cell in place. False if the solver could not resolve it. */
  collide(values: Float32Array, step: CollisionStep): Promise<boolean>;
  /** Gives the function that collides each cell of a step, and says whether it was an image. */
  sharing(step: CollisionStep): (values: Float32Array, energy: number) => Promise<boolean>;
}

export function singleCells(solver: Collisions): SingleCells {
  let draws = 0;

  async function collide(values: Float32Array, step: CollisionStep): Promise<boolean> {
    const [outside] = await (await solver.prepare({ ...step, index: draws++ }))([values]);
    return outside === 0;
  }

  return {
    collide,
    sharing(step) {
      const images = imagesOf(step.rays);
      const { count } = step.rays;
      const solved: { energy: number; before: Float32Array; after: Float32Array }[] = [];
      return async (values, energy) => {
        for (const { energy: other, before, after } of solved) {
          if (Math.abs(other - energy) > ALIKE * energy) continue;
          const image = images.find((each) => isImage(values, before, each));
          if (!image) continue;
          values.set(after.map((_, at) => after[at - (at % count) + image[at % count]]));
          return true;
        }
        const before = values.slice();
        await collide(values, step);
        solved.push({ energy, before, after: values.slice() });
        return false;
      };
    },
  };
}
