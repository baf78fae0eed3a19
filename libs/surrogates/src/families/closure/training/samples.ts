// A labelled cell in its rest frame at T = 1, as the network sees it. It is even in z.
import { dot, type Random } from '@ektlab/base';
import { range } from 'd3-array';
import { BACKGROUND } from '../../../../assembly/closure/constants.js';
import { CELL_INPUTS, CHANNELS, DEGREE_OF, DOPPLER } from '../../../../assembly/closure/layout.js';
import { EVEN_HARMONICS, EXCESS, HARMONIC, WEIGHT } from '../../../../assembly/closure/layout.js';
import type { LabelledCell } from '../cell/cell.js';
import { AXIAL_HARMONICS, CLOSURE_SHAPE } from '../cell/closure.js';
import type { ClosureCore } from '../cell/core.js';

/** Nearer to equilibrium the network has next to no say. */
const LEAST_SAY = 0.01;
/** The largest noise in the logarithms of a rough ray's energy, hardness and width. */
const ROUGHNESS = [0.4, 0.16, 0.06];
/** How much faster than by the linear rates that noise decays, in units of the fastest slow rate. */
const SMOOTHING = 0.7;
/** The noise on the inputs that describe the whole cell, which move together along an evolution. */
const JITTER = 0.1;

/** Amplitudes of the energy's harmonics, between which their errors count as relative ones. */
const RIPPLE = { faint: 0.05, large: 0.5 };

export interface Sample {
  /** As [ray][input]. */
  readonly inputs: Float32Array;
  /** What the network is to add to the linear rates, over the gate, as [channel][ray]. */
  readonly missing: Float32Array;
  /** The factor on each ray's outputs. */
  readonly scale: Float32Array;
  readonly share: Float32Array;
  readonly harmonics: readonly { degree: number; values: Float32Array; emphasis: number }[];
  readonly trust: number;
  /** From 0 at equilibrium to 1 far from it. */
  readonly say: number;
  readonly isRough: boolean;
}

/**
 * Flow begins as a faint azimuthal ripple on a state that is far from isotropic, and is measured
 * against its own size. So the harmonics with m ≠ 0 count more while they are small in `excess`,
 * which is the energy's.
 */
function harmonicsOf(
  core: ClosureCore,
  excess: Float32Array,
  wanted: number[],
): Sample['harmonics'] {
  const share = core.read(WEIGHT);
  const isRipple = (at: number): boolean => !AXIAL_HARMONICS.includes(wanted[at]);
  const rows = wanted.map((k) => (k === 0 ? share.map(() => 1) : core.read(HARMONIC + k - 1)));
  const amplitudes = rows
    .filter((_, at) => isRipple(at))
    .map((row) => row.reduce((sum, value, ray) => sum + value * share[ray] * excess[ray], 0));
  const ripple2 = dot(amplitudes, amplitudes);
  const emphasis = (ripple2 + RIPPLE.large ** 2) / (ripple2 + RIPPLE.faint ** 2);
  return rows.map((values, at) => ({
    degree: DEGREE_OF[wanted[at]],
    values,
    emphasis: isRipple(at) ? emphasis : 1,
  }));
}

function roughened(excess: Float32Array, size: number, random: Random): Float32Array {
  const count = excess.length / CHANNELS;
  const rough = new Float32Array(excess.length);
  for (let ray = 0; ray < count; ray++) {
    const [energy, hardness, width] = ROUGHNESS.map((most) => most * size * random.normal());
    [energy - hardness + width, energy, energy + hardness + width].forEach((change, n) => {
      rough[n * count + ray] = (excess[n * count + ray] + 1) * Math.exp(change) - 1;
    });
  }
  return rough;
}

/**
 * Nothing for a cell that has nothing to teach. With `rate`, the fastest slow one, each ray gets
 * noise of its own, which is to decay. Without such samples, the network mimics diffusion by
 * feeding the rays that have a middling G, and an evolution breaks up into fronts.
 */
export function sampleOf(
  core: ClosureCore,
  { rays, moments, rates }: LabelledCell,
  random: Random,
  rate?: number,
): Sample | undefined {
  core.setRays(rays);
  if (!core.load(moments)) return undefined;
  const count = rays.share.length;
  const smooth = core.encode();
  const { gate, trust } = smooth;
  const say = gate * smooth.zoom;
  if (say < LEAST_SAY) return undefined;

  const given = core.read(EXCESS, CHANNELS);
  const excess = rate ? roughened(given, Math.sqrt(say) * random.uniform(0.3, 1), random) : given;
  const { inputs } = rate ? core.encode(excess) : smooth;
  for (let input = 0; input < CELL_INPUTS; input++) {
    const jitter = JITTER * random.normal();
    for (let at = input; at < inputs.length; at += CLOSURE_SHAPE.inputs) inputs[at] += jitter;
  }

  const [temperature, doppler] = [core.temperature(), core.read(DOPPLER)];
  const missing = rates.map((label, at) => {
    const [n, ray] = [Math.floor(at / count), at % count];
    const atRest = (label * (doppler[ray] / temperature) ** (n + 3)) / (doppler[ray] * temperature);
    const decay = SMOOTHING * (rate ?? 0) * say * (excess[at] - given[at]);
    return (atRest - decay - smooth.linear[at]) / gate;
  });
  const share = core.read(WEIGHT);
  const isAxial = share.every((_, ray) => rays.x[ray] === 0 && rays.y[ray] === 0);
  const wanted = isAxial ? AXIAL_HARMONICS : range(1 + EVEN_HARMONICS);
  const harmonics = harmonicsOf(core, given.subarray(count), wanted);
  const scale = excess.slice(count, 2 * count).map((energy) => energy + 1 + BACKGROUND);
  return { inputs, missing, scale, share, harmonics, trust, say, isRough: rate !== undefined };
}
