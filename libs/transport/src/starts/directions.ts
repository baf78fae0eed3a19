// A positive distribution of directions n has a mean m = T^τi/T^ττ and a covariance
// C = T^ij/T^ττ − m m whose trace is 1 − m², and C may not be negative. Where C is singular,
// the energy lies in beams or in a sheet, which no number of rays resolves. So C is kept clear of that.
import type { Tensor } from '../fields/tensor.js';
import { azimuthOf, type Rays } from '../rays/rays.js';

/** How far inside the rays' own polyhedron m must lie. Along the beam it is half of this, for u^τ = 30. */
const MARGIN = 5e-4;
/** The bounds of C_zz, as shares of the trace of C, in a cell that does not flow along the beam. */
export const LEAST_LONGITUDINAL = 3e-4;
const MOST_LONGITUDINAL = 0.95;
/** In the plane, C is at least this share of that of a moving equilibrium. */
const LEAST_SPREAD = 0.05;
/**
 * A tilted sheet crosses rings, and if it is thinner than their spacing, its energy jumps from one
 * azimuth to the next. So its thickness makes up at least `share` of C_zz. The spacing grows with
 * |m_z|, and so does the thickness: by `offEquator` × m_z², as far as `farthest`, and by no more
 * than `most` times the tilt's own part. All this fades in a fast flow, whose equilibrium is thin.
 */
const THICKNESS = { share: 0.3, offEquator: 0.5, farthest: 0.25, most: 3 };
/** C_zz rises to keep a tilt, but to no more than this share of the trace. Then the tilt gives way. */
const MOST_RAISED = 1 / 3;
const RAISINGS = 6;

/** The mean of the directions, and their covariance. */
export type Directions = Omit<Tensor, 'tt'>;
type Flux = Pick<Tensor, 'tx' | 'ty' | 'tz'>;
type InPlane = Pick<Tensor, 'xx' | 'xy' | 'yy'>;

/** The cos θ of the rings from the equator up. Those below it are their images. */
function heightsOf({ z, azimuths }: Rays): number[] {
  return [...z].filter((cos, ray) => ray % azimuths === 0 && cos >= 0);
}

/** Gives the m of a tensor, shortened if need be to lie inside the polyhedron whose corners are the rays. */
function createFlux(heights: readonly number[], azimuths: number): (tensor: Tensor) => Flux {
  const sides = Array.from({ length: azimuths }, (_, k) => {
    const [own, next] = [k, (k + 1) % azimuths].map((at) => azimuthOf(at, azimuths));
    const [x, y] = [(own[0] + next[0]) / 2, (own[1] + next[1]) / 2];
    return { x: x / (x * x + y * y), y: y / (x * x + y * y) };
  });
  const radii = heights.map((cos) => Math.sqrt(1 - cos * cos));
  // Between a ring and the one below it, the radius is `base` − `slope` × z.
  const bands = heights.map((cos, ring) => {
    const slope = ring === 0 ? 0 : (radii[ring - 1] - radii[ring]) / (cos - heights[ring - 1]);
    return { base: radii[ring] + slope * cos, slope };
  });
  return ({ tt, tx, ty, tz }) => {
    let across = 0;
    for (const { x, y } of sides) across = Math.max(across, tx * x + ty * y);
    const along = Math.abs(tz);
    let reach = along > 0 ? along / heights[heights.length - 1] : 0;
    for (const { base, slope } of bands) reach = Math.max(reach, (across + slope * along) / base);
    const margin = MARGIN * (along > 0 ? 1 - along / (2 * reach) : 1);
    const unit = Math.max(tt, reach / (1 - margin));
    return { tx: tx / unit, ty: ty / unit, tz: tz / unit };
  };
}

/** The C_zz of the two rings on either side of m_z, than which the rays have nothing narrower. */
function narrowest(heights: readonly number[], along: number): number {
  const above = heights.findIndex((cos) => cos >= along);
  return (heights[above] - along) * (along - (heights[above - 1] ?? -heights[0]));
}

/** In the plane, C is a point (C_xx − C_yy, 2C_xy)/2 in a disk. An equilibrium is narrower along its flow. */
function inPlane(
  { tt, xx, xy, yy }: Tensor,
  { tx, ty }: Flux,
  half: number,
  spread: number,
): InPlane {
  const flow = [tx * tx - ty * ty, 2 * tx * ty];
  const centre = flow.map((value) => (-spread * half * value) / (2 - tx * tx - ty * ty));
  const along = ((xx - yy) / tt - flow[0]) / 2 - centre[0];
  const across = xy / tt - flow[1] / 2 - centre[1];
  const shrink = Math.min(((1 - spread) * half) / Math.hypot(along, across), 1);
  const difference = centre[0] + shrink * along;
  return { xx: half + difference, xy: centre[1] + shrink * across, yy: half - difference };
}

/** The C_zz of a thin sheet that is tilted so as to have these C_xz and C_yz. */
function sheetOf({ xx, xy, yy }: InPlane, xz: number, yz: number): number {
  return (yy * xz * xz - 2 * xy * xz * yz + xx * yz * yz) / (xx * yy - xy * xy);
}

/** Gives those nearest to a tensor with T^ττ > 0 that a smooth, positive distribution on these rays has. */
export function createSmoothDirections(rays: Rays): (tensor: Tensor) => Directions {
  const heights = heightsOf(rays);
  const fluxOf = createFlux(heights, rays.azimuths);
  const spread = Math.max(LEAST_SPREAD, 2.2 * Math.sin(Math.PI / rays.azimuths) ** 2);
  return (tensor) => {
    const { tt } = tensor;
    const flux = fluxOf(tensor);
    const { tx, ty, tz } = flux;
    const trace = 1 - tx * tx - ty * ty - tz * tz;
    const traceless = (2 * tensor.zz - tensor.xx - tensor.yy) / (3 * tt) + 1 / 3 - tz * tz;
    const flattest = LEAST_LONGITUDINAL * trace * (1 - tz * tz);
    const least = Math.max(flattest, narrowest(heights, Math.abs(tz)));
    const most = Math.min(MOST_LONGITUDINAL * trace, heights[heights.length - 1] ** 2 - tz * tz);
    const [xz, yz] = [tensor.xz / tt - tx * tz, tensor.yz / tt - ty * tz];
    const thin = 1 - THICKNESS.share * trace;
    const height = Math.min(Math.abs(tz), THICKNESS.farthest);
    const offEquator = THICKNESS.offEquator * (height * trace) ** 2 * (1 - tz * tz);

    // A tilt needs a C_zz, which the plane pays for. That makes the tilt need a little more.
    let zz = Math.min(Math.max(traceless, least), most);
    for (let raising = 0; ; raising++) {
      const { xx, xy, yy } = inPlane(tensor, flux, (trace - zz) / 2, spread);
      const sheet = sheetOf({ xx, xy, yy }, xz, yz);
      const needed = sheet / thin + Math.min(offEquator, THICKNESS.most * sheet);
      const raised = Math.min(least + needed, MOST_RAISED * trace, most);
      if (raised > zz && raising < RAISINGS) {
        zz = raised;
        continue;
      }
      const room = Math.max(zz - least, 0);
      const kept = needed > room ? Math.sqrt(room / needed) : 1;
      return { tx, ty, tz, xx, xy, yy, zz, xz: kept * xz, yz: kept * yz };
    }
  };
}
