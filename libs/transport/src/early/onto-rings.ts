import { total } from '../fields/statistics.js';
import { isEven, raysAt, type RayFan } from '../rays/rays.js';

/** The share of the sphere that each ring stands for. */
export function ringShares(fan: RayFan, time: number): number[] {
  const { share } = raysAt(fan, time);
  return fan.w.map((_, ring) => share[ring * fan.azimuths] * fan.azimuths);
}

/**
 * Carries a cell's values from the rays of an even fan to the rings of another, as [channel][ring].
 * Each ring is shared between the two beside it, so every channel keeps its sum over the sphere.
 */
export function createOntoRings(
  from: RayFan,
  to: RayFan,
  time: number,
): (values: Float32Array) => Float64Array {
  const [given, wanted] = [from, to].map((fan) => ringShares(fan, time));
  const upper = to.w.filter((w) => w >= 0);
  /** For each ring of `to`, what each ring of `from` adds to it. */
  const rows = to.w.map((signed, ring) => {
    const own = Math.abs(signed);
    const at = upper.indexOf(own);
    const [below = own, above] = [upper[at - 1], upper.at(at + 1)];
    const images = own === 0 || isEven(to.w) ? 1 : 2;
    const partOf = (w: number): number => {
      if (w < own) return (w - below) / (own - below);
      return above === undefined ? 1 : (above - w) / (above - own);
    };
    return from.w.map((w, j) => (Math.max(partOf(w), 0) * given[j]) / (images * wanted[ring]));
  });
  const { azimuths } = from;
  return (values) => {
    const means = new Float64Array(values.length / azimuths).map(
      (_, at) => total(values.subarray(at * azimuths, (at + 1) * azimuths)) / azimuths,
    );
    return new Float64Array((means.length / given.length) * rows.length).map((_, at) => {
      const first = Math.floor(at / rows.length) * given.length;
      return rows[at % rows.length].reduce((sum, part, j) => sum + part * means[first + j], 0);
    });
  };
}
