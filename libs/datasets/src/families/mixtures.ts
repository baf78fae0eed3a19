import { dot, type Random } from '@ektlab/base';
import type { Grid, Vector3 } from '@ektlab/grids';
import { boseEinstein, gaussian, randomAxis, sampleRays } from './forms.js';
import { withEnergyShare } from './normalise.js';
import { logUniform } from './range.js';
import type { FamilyOf } from './schema.js';

type Mixtures = FamilyOf<'mixtures'>;

/** f(p) up to its amplitude, for a mean momentum of about `momentum`. */
const PROFILES: ((momentum: number, random: Random) => (p: number) => number)[] = [
  (momentum) => (p) => boseEinstein((2.7 * p) / momentum),
  (momentum) => (p) => Math.exp((-2 / 3) * ((1.1 * p) / momentum) ** 2) / p,
  (momentum, random) => {
    const width = random.uniform(0.2, 0.7);
    return (p) => gaussian(p, momentum * (1 - 1.5 * width ** 2), momentum * width);
  },
];

/** How much harder or softer a component is along each direction, and how much denser. */
function drawShape(
  family: Mixtures,
  grid: Grid,
  random: Random,
): (n: Vector3) => { squeeze: number; density: number } {
  if (grid.symmetry === 'isotropic') return () => ({ squeeze: 1, density: 1 });
  const [first, second, heading] = [0, 1, 2].map(() => randomAxis(grid, random));
  const strong = logUniform(random, ...family.squeeze);
  const weak = strong ** (random.uniform(0, 1) ** 2);
  const focus = random.uniform(...family.focus) * random.uniform();
  const either = random.uniform() < 0.5;
  return (n) => ({
    squeeze:
      Math.sqrt(1 + (strong ** 2 - 1) * dot(first, n) ** 2) *
      Math.sqrt(1 + (weak - 1) * dot(second, n) ** 2) *
      Math.max(1, 1 / strong),
    density: Math.exp(focus * (either ? 2 * dot(heading, n) ** 2 : dot(heading, n) / 2)),
  });
}

/** A sum of thermal, Kurkela-Zhu and shell-like components, each deformed about axes of its own. */
export function drawMixture(family: Mixtures, grid: Grid, random: Random): Float64Array {
  const sum = new Float64Array(grid.size);
  const typical = logUniform(random, ...family.momentum);
  for (let left = random.integer(...family.count); left > 0; left--) {
    const momentum = typical * logUniform(random, 0.7, 1.4);
    const profile = PROFILES[random.integer(0, PROFILES.length - 1)](momentum, random);
    const shape = drawShape(family, grid, random);
    const component = sampleRays(grid, (n) => {
      const { squeeze, density } = shape(n);
      return (p) => density * profile(squeeze * p);
    });
    withEnergyShare(grid, component, logUniform(random, 0.05, 1)).forEach((value, node) => {
      sum[node] += value;
    });
  }
  return sum;
}
