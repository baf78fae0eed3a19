import { Direction } from '../cells/directions.js';
import type { PolarDensity } from './polar-density.js';

export function setAngles(direction: Direction, cos: number, azimuth: number): void {
  const sin = Math.sqrt(1 - cos * cos);
  direction.set(sin * Math.cos(azimuth), sin * Math.sin(azimuth), cos);
}

/** A part of the draws has azimuths this much closer, since some rays may be far harder than their cell. */
const NARROWING = 1 / 8;

/** The density of a wrapped Cauchy distribution, over that of an even one, which it is at a `spread` of 1. */
function cauchy(spread: number, cosTurn: number): number {
  return (2 * spread) / (spread * spread * (1 + cosTurn) + 1 - cosTurn);
}

/** The directions of two particles that meet. */
export class Pair {
  readonly first = new Direction();
  readonly second = new Direction();
  /** 1 − cos of the angle between them. */
  opening = 1;
  /** The density of the draw over that of two even ones, and the same with the two exchanged. */
  density = 1;
  exchangedDensity = 1;

  /**
   * Uses the first four numbers of `point`. `closeness` is about the `opening` that matters most;
   * past 2, it asks for particles that meet head on. A part of the draws lies in a cone about the
   * first, and the rest follows the rings.
   */
  draw(
    point: Float64Array,
    ofFirst: PolarDensity,
    ofSecond: PolarDensity,
    closeness: number,
  ): void {
    const { first, second } = this;
    const inCone = 0.6 / (1 + 2 * closeness);
    const narrow = 0.25 / (1 + closeness / 6);
    const spread = Math.min(Math.sqrt(closeness / 2), 0.5 * closeness ** 0.25 + 0.4);
    const azimuth = 2 * Math.PI * point[1];
    setAngles(first, ofFirst.draw(point[0]), azimuth);
    if (point[2] < inCone) {
      const uniform = point[2] / inCone;
      const opening = (2 * closeness * uniform) / (2 + closeness - 2 * uniform);
      this.drawAround(1 - opening, azimuth, 2 * Math.PI * point[3]);
    } else {
      const isNarrow = point[3] < narrow;
      const uniform = isNarrow ? point[3] / narrow : (point[3] - narrow) / (1 - narrow);
      const width = isNarrow ? NARROWING * spread : spread;
      const turn = 2 * Math.atan(width * Math.tan(Math.PI * (uniform - 0.5)));
      setAngles(second, ofSecond.draw((point[2] - inCone) / (1 - inCone)), azimuth + turn);
    }

    const across = first.x * second.x + first.y * second.y;
    const cosTurn = across / (Math.sqrt((1 - first.z ** 2) * (1 - second.z ** 2)) || 1);
    this.opening =
      ((first.x - second.x) ** 2 + (first.y - second.y) ** 2 + (first.z - second.z) ** 2) / 2;
    const cone = (inCone * closeness * (2 + closeness)) / (this.opening + closeness) ** 2;
    const rings =
      (1 - inCone) *
      (narrow * cauchy(NARROWING * spread, cosTurn) + (1 - narrow) * cauchy(spread, cosTurn));
    this.density = ofFirst.at(first.z) * (cone + rings * ofSecond.at(second.z));
    this.exchangedDensity = ofFirst.at(second.z) * (cone + rings * ofSecond.at(first.z));
  }

  /** Sets the second at an angle to the first, which has this `azimuth`. */
  private drawAround(cos: number, azimuth: number, turn: number): void {
    const { x, y, z } = this.first;
    const sin = Math.sqrt(Math.max(1 - cos * cos, 0));
    const down = sin * Math.cos(turn);
    const sideways = sin * Math.sin(turn);
    const cosAzimuth = Math.cos(azimuth);
    const sinAzimuth = Math.sin(azimuth);
    this.second.set(
      cos * x + down * z * cosAzimuth - sideways * sinAzimuth,
      cos * y + down * z * sinAzimuth + sideways * cosAzimuth,
      cos * z - down * Math.sqrt(1 - z * z),
    );
  }
}
