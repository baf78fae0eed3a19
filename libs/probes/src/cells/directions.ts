// Interpolation between rays: cubic in latitude, and in azimuth exact for 1, cos φ and sin φ, which
// are all that a moving thermal cell's ξ holds.
import { createStencil, limitedCubic, setStencil, type Stencil } from '@ektlab/grids';
import { isEven, type Rays } from '@ektlab/transport';

/** A unit vector, and where it lies among the rays once that has been asked. */
export class Direction {
  x = 0;
  y = 0;
  z = 1;
  isLocated = false;
  readonly polar = createStencil();
  readonly around = createStencil();

  set(x: number, y: number, z: number): void {
    this.x = x;
    this.y = y;
    this.z = z;
    this.isLocated = false;
  }
}

/** A ring of the rays, or its image in z. */
export interface Ring {
  readonly ring: number;
  readonly latitude: number;
}

/** The rings over the whole sphere, from south to north. */
export function ringsOf(rays: Rays): Ring[] {
  const { x, y, z, azimuths } = rays;
  const own = Array.from({ length: rays.rings }, (_, ring) => {
    const ray = ring * azimuths;
    return { ring, latitude: Math.atan2(z[ray], Math.hypot(x[ray], y[ray])) };
  });
  const images = own
    .filter(({ latitude }) => isEven(z) && latitude > 0)
    .map(({ ring, latitude }) => ({ ring, latitude: -latitude }));
  return [...own, ...images].sort((a, b) => a.latitude - b.latitude);
}

/** The four rings and four azimuths about a direction, or one azimuth of an axial plasma. */
export class Neighbourhood {
  /** The first ray of each ring. */
  readonly rings = new Int32Array(4);
  /** Its indices count from there. */
  readonly around: Stencil = createStencil();
  /** How many of those are in use. */
  readonly width: number;
  private readonly polar: Stencil = createStencil();
  private readonly inOrder: Stencil = createStencil();
  private readonly onRings = new Float64Array(4);
  private readonly latitudes: Float64Array;
  private readonly firstRays: Int32Array;
  private readonly azimuths: number;
  private readonly firstAzimuth: number;
  private readonly step: number;
  /** cos and sin at half a step, and at one and a half. */
  private readonly halves: Float64Array;

  constructor(rays: Rays, isAxial = false) {
    const rings = ringsOf(rays);
    this.azimuths = rays.azimuths;
    this.width = isAxial ? 1 : 4;
    this.latitudes = Float64Array.from(rings, ({ latitude }) => latitude);
    this.firstRays = Int32Array.from(rings, ({ ring }) => ring * rays.azimuths);
    const middle = this.firstRays[rings.length >> 1];
    this.firstAzimuth = Math.atan2(rays.y[middle], rays.x[middle]);
    this.step = (2 * Math.PI) / rays.azimuths;
    const angles = [this.step / 2, 1.5 * this.step];
    this.halves = Float64Array.from(angles.flatMap((angle) => [Math.cos(angle), Math.sin(angle)]));
  }

  private locate(direction: Direction): void {
    const { latitudes, halves, step, azimuths } = this;
    const latitude = Math.asin(Math.min(Math.max(direction.z, -1), 1));
    const held = Math.min(Math.max(latitude, latitudes[0]), latitudes[latitudes.length - 1]);
    setStencil(direction.polar, latitudes, held);
    direction.isLocated = true;
    if (this.width === 1) return;

    const { index, weight } = direction.around;
    const position = (Math.atan2(direction.y, direction.x) - this.firstAzimuth) / step;
    const below = Math.floor(position);
    const offset = position - below - 0.5;
    // The outer pair's part in the even and the odd functions. The latter are φ and sin φ.
    const even = (Math.cos(offset * step) - halves[0]) / (halves[2] - halves[0]);
    const odd = (Math.sin(offset * step) - 2 * offset * halves[1]) / (halves[3] - 3 * halves[1]);
    weight[0] = (even - odd) / 2;
    weight[1] = (1 - even - 2 * offset + 3 * odd) / 2;
    weight[2] = (1 - even + 2 * offset - 3 * odd) / 2;
    weight[3] = (even + odd) / 2;
    for (let at = 0; at < 4; at++) index[at] = (below - 1 + at + 2 * azimuths) % azimuths;
  }

  aim(direction: Direction, turns: number): void {
    if (!direction.isLocated) this.locate(direction);
    const { azimuths, around } = this;
    const shift = turns * (azimuths >> 2);
    for (let at = 0; at < 4; at++) {
      this.rings[at] = this.firstRays[direction.polar.index[at]];
      this.polar.weight[at] = direction.polar.weight[at];
      const turned = direction.around.index[at] + shift;
      around.index[at] = turned < azimuths ? turned : turned - azimuths;
      around.weight[at] = this.inOrder.weight[at] = direction.around.weight[at];
    }
  }

  /** Interpolates values that stand for all rays in turn, from `start` on. */
  ofRays(values: Float64Array, start: number): number {
    const { onRings, rings, around } = this;
    for (let at = 0; at < 4; at++) {
      const first = start + rings[at];
      onRings[at] = this.width === 1 ? values[first] : limitedCubic(around, values, first);
    }
    return limitedCubic(this.polar, onRings);
  }

  /** The same for values of the neighbours alone, as [ring][azimuth]. */
  ofNeighbours(values: Float64Array, start: number): number {
    if (this.width === 1) return limitedCubic(this.polar, values, start);
    const { onRings, inOrder } = this;
    for (let at = 0; at < 4; at++) onRings[at] = limitedCubic(inOrder, values, start + 4 * at);
    return limitedCubic(this.polar, onRings);
  }
}
