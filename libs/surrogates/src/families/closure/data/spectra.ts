// Homogeneous starts at about T = 1, even in p_z and at rest.
import { withDigits, type Random } from '@ektlab/base';
import { createGrid, flavoursOf, GLUON, gridTemperature, sampleOnGrid } from '@ektlab/grids';
import type { Distribution, Grid, Plasma, PlasmaDistribution } from '@ektlab/grids';
import { startSpectrum, thermalQuarkShare } from '@ektlab/transport';

export interface SpectrumRanges {
  /** ξ, drawn uniformly in its logarithm. */
  readonly squeeze: readonly [number, number];
  /** The factor on the usual Kurkela-Zhu amplitude, or its square root on a thermal shape. */
  readonly occupancy: readonly [number, number];
  /** The share of the spectra that are thermal along each ray. */
  readonly thermalShare: number;
}

const USUAL_OCCUPANCY_SHARE = 0.3;
/** The share of the starts that have quarks, and the most quarks/gluons over its thermal value. */
const QUARKS = { share: 0.4, excess: 2.2 };
/** Of the logarithms of a ray's amplitude and of its scale, for each harmonic. */
const RIPPLES = { amplitude: 0.25, scale: 0.07 };

export function logUniform(random: Random, [least, most]: readonly [number, number]): number {
  return least * (most / least) ** random.uniform();
}

/** The quarks' share of the first energy. Most often there are none. */
export function drawQuarkShare(random: Random, plasma: Plasma): number {
  const thermal = thermalQuarkShare(plasma);
  if (thermal === 0 || random.uniform() > QUARKS.share) return 0;
  const most = (QUARKS.excess * thermal) / (1 + (QUARKS.excess - 1) * thermal);
  return most * random.uniform();
}

/** The f of quarks that have this share beside gluons with this ∫ p³ f dp. They are cold, or few, or both. */
function drawQuarks(
  random: Random,
  plasma: Plasma,
  { share, gluons }: { share: number; gluons: number },
): (p: number) => number {
  if (share === 0) return () => 0;
  const [, quark] = plasma.species;
  const { occupancy, moment } = startSpectrum(quark, { name: 'thermal', squeeze: 1 }, 1);
  const amplitude = Math.min(share / thermalQuarkShare(plasma), 1) ** random.uniform();
  const wanted = (gluons * GLUON.degeneracy * share) / (quark.degeneracy * (1 - share));
  const scale = (wanted / (amplitude * moment(3))) ** 0.25;
  return (p) => amplitude * occupancy(p / scale);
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
  { lambda, plasma, azimuthal }: { lambda: number; plasma: Plasma; azimuthal: boolean },
): { name: string; distribution: PlasmaDistribution; symmetry: Grid['symmetry'] } {
  const thermal = random.uniform() < ranges.thermalShare;
  // The ends of the range are what users ask for most, so the draw reaches past them and is clipped.
  const [least, most] = ranges.squeeze;
  const squeeze = Math.min(Math.max(logUniform(random, [least / 1.3, most * 1.3]), least), most);
  const usual = random.uniform() < USUAL_OCCUPANCY_SHARE;
  const factor = usual ? 1 : logUniform(random, ranges.occupancy) ** (thermal ? 0.5 : 1);
  const spectrum = startSpectrum(GLUON, { name: thermal ? 'thermal' : 'glasma', squeeze }, lambda);
  const orders = azimuthal ? [0, 2, 3, 4] : random.uniform() < 0.3 ? [0] : [];
  const amplitude = ripple(random, RIPPLES.amplitude, orders);
  const scale = ripple(random, RIPPLES.scale, orders);
  const share = drawQuarkShare(random, plasma);
  const quarks = drawQuarks(random, plasma, { share, gluons: factor * spectrum.moment(3) });

  const shape: PlasmaDistribution = (p, cosTheta, phi, species) => {
    const stretch = Math.sqrt(1 + (squeeze ** 2 - 1) * cosTheta ** 2) / scale(p, cosTheta, phi);
    if (species.name !== GLUON.name) return quarks(p * stretch);
    return factor * amplitude(p, cosTheta, phi) * spectrum.occupancy(p * stretch);
  };
  const nodes = [48, 41, azimuthal ? 8 : 1];
  const nf = flavoursOf(plasma);
  const survey = createGrid({ shape: nodes, pmin: 0.01, pmax: 25, equatorFocus: 4, nf });
  const temperature = gridTemperature(survey, sampleOnGrid(survey, shape));
  const form = `${orders.length ? 'rippled ' : ''}${thermal ? 'thermal' : 'Kurkela-Zhu'}`;
  const quarkShare = nf > 0 ? `, quark share ${withDigits(share, 2)}` : '';
  return {
    name: `${form}, ξ = ${withDigits(squeeze, 2)}, occupancy × ${withDigits(factor, 2)}${quarkShare}`,
    distribution: (p, ...rest) => shape(p * temperature, ...rest),
    symmetry: azimuthal ? 'none' : 'axial',
  };
}
