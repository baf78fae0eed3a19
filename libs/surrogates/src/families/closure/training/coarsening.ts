// The solver needs more rays than the closure does. Training takes cells on about those of a run.
import { range, sum } from 'd3-array';
import { EQUATOR } from '../../../../assembly/closure/constants.js';
import { ENERGY } from '../../../../assembly/closure/layout.js';
import type { LabelledCell } from '../cell/cell.js';

/** Gauss's rule on [0, 1] with three points, which is exact for a polynomial through six nodes. */
const GAUSS = [-1, 0, 1].map((side) => [0.5 + side * Math.sqrt(0.15), side ? 5 / 18 : 4 / 9]);

/** For rings at these z ≥ 0, the weights that integrate the polynomials through so many neighbours, or fewer if one would be negative. */
function ringWeights(heights: readonly number[], stencil = 6): Float64Array {
  const rings = heights.map((at, ring) => ({ ring, at }));
  const images = rings.filter(({ at }) => at > EQUATOR).map(({ ring, at }) => ({ ring, at: -at }));
  const nodes = [...images.reverse(), ...rings];
  const weights = new Float64Array(rings.length);
  for (let above = 1; above < nodes.length; above++) {
    const first = Math.max(Math.min(above - stencil / 2, nodes.length - stencil), 0);
    const near = nodes.slice(first, first + stencil);
    const [from, width] = [nodes[above - 1].at, nodes[above].at - nodes[above - 1].at];
    for (const node of near) {
      const basis = (x: number): number =>
        near.reduce(
          (value, { at }) => (at === node.at ? value : (value * (x - at)) / (node.at - at)),
          1,
        );
      weights[node.ring] +=
        width * sum(GAUSS, ([place, weight]) => weight * basis(from + place * width));
    }
  }
  return stencil > 2 && weights.some((each) => each <= 0)
    ? ringWeights(heights, stencil - 2)
    : weights;
}

/**
 * A cell of the solver's grid with better shares. The grid's own err by several percent in the square
 * of a harmonic. The remedy must be local, or the rates of a narrow state no longer keep its energy.
 */
export function reweighed(cell: LabelledCell, azimuths: number): LabelledCell {
  const { z } = cell.rays;
  const weights = ringWeights(range(0, z.length, azimuths).map((ray) => z[ray]));
  const whole = azimuths * sum(weights);
  const share = Float64Array.from(z, (_, ray) => weights[Math.floor(ray / azimuths)] / whole);
  return { ...cell, rays: { ...cell.rays, share } };
}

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

  function means(values: ArrayLike<number>): Float32Array {
    const rows = values.length / count;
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
  const [moments, rates] = [means(cell.moments), means(cell.rates)];
  return { ...cell, rays: { x: unitX, y: unitY, z, share }, moments, rates };
}

/** The fewest azimuths of a run. */
const LEAST_AZIMUTHS = 12;
/** The share of a cell's energy that may lie in each of the first orders that fewer azimuths lose. */
const MOST_LOST = 0.02;

/** A cell of an event on every other azimuth, and so on, as long as those resolve it. */
export function thinned(cell: LabelledCell): LabelledCell {
  const { rays, moments, rates } = cell;
  const count = rays.share.length;
  const azimuths = range(count).find((ray) => rays.z[ray] !== rays.z[0]) ?? count;
  if (azimuths % 4 !== 0 || azimuths < 2 * LEAST_AZIMUTHS) return cell;
  const [half, turn] = [azimuths / 2, (2 * Math.PI) / azimuths];
  const around = range(azimuths).map((k) =>
    sum(range(k, count, azimuths), (ray) => rays.share[ray] * moments[ENERGY * count + ray]),
  );
  const amplitude = (order: number): number =>
    Math.hypot(
      ...[Math.cos, Math.sin].map((wave) =>
        sum(around, (energy, k) => energy * wave(order * k * turn)),
      ),
    );
  if (Math.max(amplitude(half / 2), amplitude(half / 2 + 1)) > MOST_LOST * sum(around)) return cell;

  const everyOther = (values: ArrayLike<number>): Float32Array =>
    new Float32Array(values.length / 2).map((_, at) => values[2 * at]);
  // The noise of the rates cancels between neighbours, so they are filtered, which keeps their low orders.
  const filter = range(azimuths).map(
    (gap) => sum(range(1 - half / 2, half / 2), (order) => Math.cos(order * gap * turn)) / azimuths,
  );
  const filtered = new Float32Array(rates.length / 2);
  for (let at = 0; at < filtered.length; at++) {
    const own = (2 * at) % azimuths;
    for (let k = 0; k < azimuths; k++)
      filtered[at] += filter[Math.abs(k - own)] * rates[2 * at - own + k];
  }
  const [x, y, z, share] = [rays.x, rays.y, rays.z, rays.share].map(everyOther);
  const fewer = { x, y, z, share: share.map((each) => 2 * each) };
  return thinned({ ...cell, rays: fewer, moments: everyOther(moments), rates: filtered });
}
