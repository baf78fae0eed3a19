// A free particle keeps its p_T and its rapidity, η + asinh(w/τ). So between two times every
// particle of a ray moves by the same amount along each axis.
import { isAlongBeam, type Axis, type AxisName } from '../fields/lattice.js';
import { azimuthOf, type Geometry, type Period, type RayFan } from './rays.js';

/** How far a ray moves along each axis, in that axis's unit. */
export type Displacement = Readonly<Record<AxisName, number>>;

/** A head start is at most this many times the way of light. Rays that would need more hold little. */
const MOST_HEAD_START = 2;

/**
 * With `fromZero`, it includes a head start for the time before `from`. Whatever the collisions, a
 * plasma has T^τi = −τ ∂ᵢT^ττ/2 by then, to first order in gradients. A shift by τ/sin θ gives it that.
 */
export function displacementOf(
  fan: RayFan,
  ray: number,
  from: number,
  to: number,
  fromZero = false,
): Displacement {
  const w = fan.w[Math.floor(ray / fan.azimuths)];
  const [cos, sin] = azimuthOf(ray % fan.azimuths, fan.azimuths);
  const isBox = fan.geometry === 'box';
  const across = isBox
    ? (to - from) / Math.hypot(1, w)
    : ((to - from) * (to + from)) / (Math.hypot(from, w) + Math.hypot(to, w));
  const z = isBox ? across * w : Math.asinh(w / from) - Math.asinh(w / to);
  const way = fromZero ? across + Math.min(Math.hypot(from, w), MOST_HEAD_START * from) : across;
  return { x: way * cos, y: way * sin, z };
}

/** The factor that p takes on a ring between two times. */
export function redshiftOf(
  { geometry, w }: RayFan,
  ring: number,
  from: number,
  to: number,
): number {
  if (geometry === 'box') return 1;
  return (Math.hypot(to, w[ring]) * from) / (Math.hypot(from, w[ring]) * to);
}

/** Whether an axis is the rapidity η. All others are lengths in fm. */
export function isRapidity(axis: Axis, geometry: Geometry): boolean {
  return isAlongBeam(axis) && geometry === 'bjorken';
}

/** How many cells light crosses along an axis. */
export function cellsCrossed(axis: Axis, { geometry, from, to }: Period): number {
  return (isRapidity(axis, geometry) ? Math.log(to / from) : to - from) / axis.step;
}
