// A positive distribution of directions n has a mean m = T^τi/T^ττ and a covariance
// C = T^ij/T^ττ − m m whose trace is 1 − m², and C may not be negative. Where C is singular,
// the energy lies in beams or in a sheet, which no number of rays resolves. So C is kept clear of that.
import type { EvenComponent, Tensor } from '../fields/tensor.js';
import type { Rays } from '../rays/rays.js';

/** How far inside the rays' own polygon m must lie. */
const MOST_FLUX = 0.9995;
/** The bounds of C_zz, as shares of the trace of C. */
export const LEAST_LONGITUDINAL = 3e-4;
const MOST_LONGITUDINAL = 0.95;
/** In the plane, C is at least this share of that of a moving equilibrium. */
const LEAST_SPREAD = 0.05;

/** The mean of the directions, and their covariance. A start is even in p_z. */
export type Directions = Omit<Pick<Tensor, EvenComponent>, 'tt'>;

function fluxOf({ tt, tx, ty }: Tensor, { x, y, azimuths }: Rays): [number, number] {
  let reach = 0;
  for (let ray = 0; ray < azimuths; ray++) {
    const next = (ray + 1) % azimuths;
    const [midX, midY] = [(x[ray] + x[next]) / 2, (y[ray] + y[next]) / 2];
    reach = Math.max(reach, (tx * midX + ty * midY) / (midX * midX + midY * midY));
  }
  const unit = Math.max(tt, reach / MOST_FLUX);
  return [tx / unit, ty / unit];
}

/** Those nearest to a tensor with T^ττ > 0 that a smooth, positive distribution on these rays has. */
export function smoothDirections(tensor: Tensor, rays: Rays): Directions {
  const { tt, xx, xy, yy } = tensor;
  const { z, count, azimuths } = rays;
  const [tx, ty] = fluxOf(tensor, rays);
  const trace = 1 - tx * tx - ty * ty;
  const traceless = (2 * tensor.zz - xx - yy) / (3 * tt) + 1 / 3;
  const least = Math.max(LEAST_LONGITUDINAL * trace, z[0] ** 2);
  const zz = Math.min(Math.max(traceless, least), MOST_LONGITUDINAL * trace, z[count - 1] ** 2);

  // In the plane, C is a point (C_xx − C_yy, 2C_xy)/2 in a disk. An equilibrium is narrower along its flow.
  const half = (trace - zz) / 2;
  const spread = Math.max(LEAST_SPREAD, 2.2 * Math.sin(Math.PI / azimuths) ** 2);
  const flow = [tx * tx - ty * ty, 2 * tx * ty];
  const centre = flow.map((value) => (-spread * half * value) / (1 + trace));
  const along = ((xx - yy) / tt - flow[0]) / 2 - centre[0];
  const across = xy / tt - flow[1] / 2 - centre[1];
  const shrink = Math.min(((1 - spread) * half) / Math.hypot(along, across), 1);
  const difference = centre[0] + shrink * along;
  return {
    tx,
    ty,
    xx: half + difference,
    xy: centre[1] + shrink * across,
    yy: half - difference,
    zz,
  };
}
