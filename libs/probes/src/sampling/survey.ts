// One pass over all cells, for a rough idea of where probes come from. Nothing here changes the
// mean of a yield: it only decides where the samples go.
import { degeneracyOf, landauTemperature, type Plasma } from '@ektlab/grids';
import { GLUONS, QUARKS, type Content } from '../cells/cell.js';
import type { CellKind } from '../cells/column.js';
import type { Source } from '../source.js';

/** For each of a survey's places, a plasma with f ≈ `occupancy` × exp(−p/`scale`). */
export interface Sketch {
  /** The mean weight of the place's cells. */
  readonly weight: number[];
  readonly occupancy: number[];
  readonly scale: number[];
  /** About m_q²/λ. */
  readonly mass2: number[];
  /** How much of each ring there is, in any unit, for each of its rays. */
  readonly rings: Float64Array;
}

/** Sketches of the quarks, and of the thermal plasma with the same T^ττ. */
interface Survey extends Record<CellKind, Sketch> {
  /** Those that hold anything. */
  readonly places: readonly number[];
}

/** m_q²/λ in equilibrium at T = 1, and over the sum of both species' M₂²/M₃. */
const THERMAL_MASS2 = 1 / 9;
const MASS2_PER_MOMENTS = 0.076;

/** Adds `part` of a cell's moments to their `means` over the sphere, and to their sums `onRings`. */
function addCell(
  { rays: { rings, azimuths, share } }: Source,
  moments: ArrayLike<number>,
  part: number,
  means: Float64Array,
  onRings: Float64Array,
): void {
  for (let channel = 0, at = 0; channel < means.length; channel++) {
    for (let ring = 0; ring < rings; ring++) {
      let sum = 0;
      for (const end = at + azimuths; at < end; at++) sum += moments[at];
      if (!(sum > 0)) continue;
      means[channel] += part * share[ring * azimuths] * sum;
      onRings[channel * rings + ring] += part * sum;
    }
  }
}

/** Adds a place whose ∫ pⁿ f dp have these `means`. */
function addPlace({ actual, thermal }: Survey, plasma: Plasma, means: Float64Array): void {
  let [energy, mass2] = [0, 0];
  plasma.species.forEach(({ degeneracy }, species) => {
    const [m2, m3] = [means[3 * species], means[3 * species + 1]];
    energy += (degeneracy * m3) / (2 * Math.PI ** 2);
    if (m3 > 0) mass2 += (MASS2_PER_MOMENTS * m2 * m2) / m3;
  });
  const temperature = landauTemperature(energy / degeneracyOf(plasma), plasma);
  thermal.occupancy.push(energy > 0 ? 1 : 0);
  thermal.scale.push(temperature);
  thermal.mass2.push(THERMAL_MASS2 * temperature ** 2);
  const [m2, m3, m4] = means.subarray(3 * QUARKS);
  const scale = Math.max(m4 / (4 * m3), m2 > 0 ? m3 / (4 * m2) : 0);
  actual.occupancy.push(m3 > 0 && scale > 0 ? m3 / (6 * scale ** 4) : 0);
  actual.scale.push(scale);
  actual.mass2.push(mass2);
}

export function surveyOf(source: Source, content: Content, plasma: Plasma): Survey {
  const { rays, slices = { first: 0, step: 0, count: 1 } } = source;
  const { units } = content;
  const [places, weight]: number[][] = [[], []];
  const [actual, thermal] = [0, 1].map((even): Sketch => {
    const rings = new Float64Array(rays.rings).fill(even);
    return { weight, occupancy: [], scale: [], mass2: [], rings };
  });
  const survey = { places, actual, thermal };
  // A far slice sends few probes to y = 0.
  const reaches = Array.from(
    { length: slices.count },
    (_, slice) => Math.cosh(slices.first + slice * slices.step) ** -4,
  );
  const allReaches = reaches.reduce((sum, reach) => sum + reach);
  const means = new Float64Array(units.length);
  const onRings = new Float64Array(units.length * rays.rings);

  for (let place = 0; place < source.places; place++) {
    let parts = 0;
    for (let slice = 0; slice < slices.count; slice++) {
      const part = ((source.weightOf?.(place, slice) ?? 1) * reaches[slice]) / allReaches;
      const values = part > 0 ? source.read(place, slice) : undefined;
      if (!values) continue;
      addCell(source, content.moments(values), part, means, onRings);
      parts += part;
    }
    if (parts === 0) continue;
    for (let channel = 0; channel < units.length; channel++)
      means[channel] *= units[channel] / parts;
    places.push(place);
    weight.push(parts);
    addPlace(survey, plasma, means);
    means.fill(0);
  }

  // Soft probes follow the quarks' number, hard ones their energy, and gluons scatter with them.
  for (const channel of [3 * QUARKS, 3 * QUARKS + 1, 3 * GLUONS + 1]) {
    const own = onRings.subarray(channel * rays.rings, (channel + 1) * rays.rings);
    const total = own.reduce(
      (sum, value, ring) => sum + value * rays.share[ring * rays.azimuths],
      0,
    );
    if (total > 0) own.forEach((value, ring) => (actual.rings[ring] += value / total));
  }
  return survey;
}
