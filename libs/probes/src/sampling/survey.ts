// One pass over all cells, for a rough idea of where probes come from. Nothing here changes the
// mean of a yield: it only decides where the samples go.
import { degeneracyOf, landauTemperature, type Plasma } from '@ektlab/grids';
import { QUARKS, type Content } from '../cells/cell.js';
import type { Source } from '../source.js';

/** For each place, a plasma with f ≈ `occupancy` × exp(−p/`scale`). */
export interface Sketch {
  readonly occupancy: Float64Array;
  /** The mean weight of its cells. */
  readonly weight: Float64Array;
  readonly scale: Float64Array;
  /** About m_q²/λ. */
  readonly mass2: Float64Array;
  /** How much of each ring there is, in any unit, for each of its rays. */
  readonly rings: Float64Array;
}

/** m_q²/λ in equilibrium at T = 1, and over the sum of both species' M₂²/M₃. */
const THERMAL_MASS2 = 1 / 9;
const MASS2_PER_MOMENTS = 0.076;

/** Sketches of the quarks, and of the thermal plasma with the same T^ττ. */
export function surveyOf(
  source: Source,
  content: Content,
  plasma: Plasma,
): Record<'actual' | 'thermal', Sketch> {
  const { rays, places, slices = { first: 0, step: 0, count: 1 } } = source;
  const { count, share, azimuths } = rays;
  const channels = 3 * plasma.species.length;
  const weight = new Float64Array(places);
  const [actual, thermal] = [0, 1].map(() => ({
    weight,
    occupancy: new Float64Array(places),
    scale: new Float64Array(places),
    mass2: new Float64Array(places),
    rings: new Float64Array(rays.rings),
  }));
  // A far slice sends few probes to y = 0.
  const reaches = Array.from({ length: slices.count }, (_, slice) =>
    source.slices?.periodic ? 1 : Math.cosh(slices.first + slice * slices.step) ** -4,
  );
  const allReaches = reaches.reduce((sum, reach) => sum + reach);
  const moments = new Float64Array(channels * count);
  const means = new Float64Array(channels);
  const onRings = new Float64Array(channels * rays.rings);

  function addCell(values: ArrayLike<number>, part: number): void {
    content.moments(values, moments);
    for (let channel = 0, at = 0; channel < channels; channel++) {
      for (let ring = 0; ring < rays.rings; ring++) {
        let sum = 0;
        for (const end = at + azimuths; at < end; at++) sum += moments[at];
        if (!(sum > 0)) continue;
        means[channel] += part * share[ring * azimuths] * sum;
        onRings[channel * rays.rings + ring] += part * sum;
      }
    }
  }

  for (let place = 0; place < places; place++) {
    means.fill(0);
    for (let slice = 0; slice < slices.count; slice++) {
      const own = ((source.weightOf?.(place, slice) ?? 1) * reaches[slice]) / allReaches;
      const values = own > 0 ? source.read(place, slice) : undefined;
      if (!values) continue;
      addCell(values, own);
      weight[place] += own;
    }
    for (let channel = 0; channel < channels; channel++) means[channel] /= weight[place];
    let energy = 0;
    plasma.species.forEach(({ degeneracy }, species) => {
      const [m2, m3] = [means[3 * species], means[3 * species + 1]];
      energy += (degeneracy * m3) / (2 * Math.PI ** 2);
      if (m3 > 0) actual.mass2[place] += (MASS2_PER_MOMENTS * m2 * m2) / m3;
    });
    if (!(energy > 0)) continue;
    const temperature = landauTemperature(energy / degeneracyOf(plasma), plasma);
    thermal.occupancy[place] = 1;
    thermal.scale[place] = temperature;
    thermal.mass2[place] = THERMAL_MASS2 * temperature ** 2;
    const [m3, m4] = [means[3 * QUARKS + 1], means[3 * QUARKS + 2]];
    if (!(m3 > 0 && m4 > 0)) continue;
    actual.scale[place] = m4 / (4 * m3);
    actual.occupancy[place] = m3 / (6 * actual.scale[place] ** 4);
  }

  // Soft probes follow the quarks' number, hard ones their energy, and gluons scatter with them.
  for (const channel of [3 * QUARKS, 3 * QUARKS + 1, 1]) {
    const own = onRings.subarray(channel * rays.rings, (channel + 1) * rays.rings);
    const total = own.reduce((sum, value, ring) => sum + value * share[ring * azimuths], 0);
    if (total > 0) own.forEach((value, ring) => (actual.rings[ring] += value / total));
  }
  thermal.rings.fill(1);
  return { actual, thermal };
}
