// Homogeneous starts at about T = 1, even in p_z and at rest.
import { withDigits, type Random } from '@ektlab/base';
import { createGrid, GLUON, gridTemperature, sampleOnGrid } from '@ektlab/grids';
import type { Distribution, Grid } from '@ektlab/grids';
import { startSpectrum } from '@ektlab/transport';

export interface SpectrumRanges {
  /** ξ, drawn uniformly in its logarithm. */
  readonly squeeze: readonly [number, number];
  /** The factor on the usual Kurkela-Zhu amplitude, or its square root on a thermal shape. */
  readonly occupancy: readonly [number, number];
}

const THERMAL_SHARE = 0.25;
const USUAL_OCCUPANCY_SHARE = 0.3;
/** Of the logarithms of a ray's amplitude and of its scale, for each harmonic. */
const RIPPLES = { amplitude: 0.25, scale: 0.07 };

export function logUniform(random: Random, [least, most]: readonly [number, number]): number {
  return least * (most / least) ** random.uniform();
}

/** A smooth random function of direction. It has no dipole, so that the plasma stays nearly at rest. */
function ripple(random: Random, size: number, orders: readonly number[]): Distribution {
  const strength = size * random.uniform();
  const terms = orders.map((m) => ({
    m,
    amplitude: strength * random.normal(),
    phase: random.uniform(0, 2 * Math.PI),
  }));
  return (_, cosTheta, phi) =>
    Math.exp(
      terms.reduce((sum, { m, amplitude, phase }) => {
        const polar = m === 0 ? 2 * cosTheta ** 2 : (1 - cosTheta ** 2) ** (m / 2);
        return sum + amplitude * polar * Math.cos(m * phi + phase);
      }, 0),
    );
}

/** A squeezed Kurkela-Zhu or thermal spectrum, which may ripple with the direction. */
export function drawSpectrum(
  random: Random,
  ranges: SpectrumRanges,
  { lambda, azimuthal }: { lambda: number; azimuthal: boolean },
): { name: string; distribution: Distribution; symmetry: Grid['symmetry'] } {
  const thermal = random.uniform() < THERMAL_SHARE;
  // The ends of the range are what users ask for most, so the draw reaches past them and is clipped.
  const [least, most] = ranges.squeeze;
  const squeeze = Math.min(Math.max(logUniform(random, [least / 1.3, most * 1.3]), least), most);
  const usual = random.uniform() < USUAL_OCCUPANCY_SHARE;
  const factor = usual ? 1 : logUniform(random, ranges.occupancy) ** (thermal ? 0.5 : 1);
  const spectrum = startSpectrum(GLUON, { name: thermal ? 'thermal' : 'glasma', squeeze }, lambda);
  const orders = azimuthal ? [0, 2, 3, 4] : random.uniform() < 0.3 ? [0] : [];
  const amplitude = ripple(random, RIPPLES.amplitude, orders);
  const scale = ripple(random, RIPPLES.scale, orders);

  const shape: Distribution = (p, cosTheta, phi) => {
    const stretch = Math.sqrt(1 + (squeeze ** 2 - 1) * cosTheta ** 2) / scale(p, cosTheta, phi);
    return factor * amplitude(p, cosTheta, phi) * spectrum.occupancy(p * stretch);
  };
  const nodes = [48, 41, azimuthal ? 8 : 1];
  const survey = createGrid({ shape: nodes, pmin: 0.01, pmax: 25, equatorFocus: 4 });
  const temperature = gridTemperature(survey, sampleOnGrid(survey, shape));
  const form = `${orders.length ? 'rippled ' : ''}${thermal ? 'thermal' : 'Kurkela-Zhu'}`;
  return {
    name: `${form}, ξ = ${withDigits(squeeze, 2)}, occupancy × ${withDigits(factor, 2)}`,
    distribution: (p, cosTheta, phi) => shape(p * temperature, cosTheta, phi),
    symmetry: azimuthal ? 'none' : 'axial',
  };
}
