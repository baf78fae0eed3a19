import { CHANNELS } from '../../../../assembly/closure/layout.js';
import type { LabelledCell } from '../cell/cell.js';

/** A cell of the solver's grid with neighbouring rings merged, until it has at most `most` rays. */
export function coarsened(cell: LabelledCell, azimuths: number, most: number): LabelledCell {
  const { rays } = cell;
  const count = rays.share.length;
  const merged = Math.ceil(count / azimuths / Math.max(Math.floor(most / azimuths), 1));
  if (merged === 1) return cell;
  const length = azimuths * Math.ceil(count / azimuths / merged);
  const target = (ray: number): number =>
    azimuths * Math.floor(ray / azimuths / merged) + (ray % azimuths);
  const share = new Float64Array(length);
  for (let ray = 0; ray < count; ray++) share[target(ray)] += rays.share[ray];

  function means(values: ArrayLike<number>, rows = 1): Float32Array {
    const sums = new Float32Array(rows * length);
    for (let at = 0; at < rows * count; at++) {
      const ray = at % count;
      sums[Math.floor(at / count) * length + target(ray)] +=
        (values[at] * rays.share[ray]) / share[target(ray)];
    }
    return sums;
  }

  // The mean of z² keeps the quadrupole as it was.
  const z = means(Array.from(rays.z, (cos) => cos * cos)).map(Math.sqrt);
  const [x, y] = [means(rays.x), means(rays.y)];
  const stretch = z.map((cos, ray) => Math.sqrt(1 - cos * cos) / (Math.hypot(x[ray], y[ray]) || 1));
  const [unitX, unitY] = [x, y].map((axis) => axis.map((value, ray) => value * stretch[ray]));
  const [moments, rates] = [means(cell.moments, CHANNELS), means(cell.rates, CHANNELS)];
  return { ...cell, rays: { x: unitX, y: unitY, z, share }, moments, rates };
}
