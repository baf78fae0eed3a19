import { createRandom, dot, type Random } from '@ektlab/base';
import type { Grid } from '@ektlab/grids';
import { drawState } from './draw.js';
import { boseEinstein, randomAxis, sampleRays } from './forms.js';
import type { StateFamily } from './schema.js';
import { drawSpecies, type Form } from './species.js';

/** An initial state to validate on, at rest and at unit temperature. */
interface HeldOutState {
  /** Its form and a serial number, such as `plateau-2`. */
  readonly name: string;
  readonly form: string;
  /** Whether it is a fresh draw of a training family, or of a form that none of them has. */
  readonly fromTrainingFamily: boolean;
  readonly f: Float64Array;
}

/** f(p), up to its amplitude. */
const RADIAL_FORMS: Record<string, (random: Random) => (p: number) => number> = {
  plateau(random) {
    const [edge, softness] = [random.uniform(2.5, 5), random.uniform(0.5, 1)];
    return (p) => 1 / (1 + Math.exp((p - edge) / softness));
  },
  'two-temperatures'(random) {
    const [cold, hot] = [random.uniform(0.5, 0.85), random.uniform(1.15, 1.5)];
    const weight = random.uniform(0.05, 0.4);
    return (p) => boseEinstein(p / cold) + weight * boseEinstein(p / hot);
  },
  'chemical-potential'(random) {
    const [temperature, mu] = [random.uniform(0.8, 1.35), random.uniform(-1, -0.1)];
    return (p) => boseEinstein((p - mu) / temperature);
  },
  tsallis(random) {
    const [temperature, power] = [random.uniform(0.5, 0.8), random.uniform(10, 20)];
    return (p) => boseEinstein(power * Math.log1p(p / (power * temperature)));
  },
  'stretched-exponential'(random) {
    const [scale, power] = [random.uniform(2.2, 3.8), random.uniform(1.3, 1.8)];
    return (p) => Math.exp(-((p / scale) ** power)) / Math.sqrt(p);
  },
};

/** The Romatschke-Strickland deformation p² → p² + ξ (p·a)², about two axes a where allowed. */
function deformed(radial: (random: Random) => (p: number) => number): Form {
  return (grid, random) => {
    const occupancy = radial(random);
    if (grid.symmetry === 'isotropic') return sampleRays(grid, () => occupancy);
    const [major, minor] = [randomAxis(grid, random), randomAxis(grid, random)];
    const [strong, weak] = [random.uniform(0.5, 4), random.uniform(-0.3, 0.5)];
    return sampleRays(grid, (n) => {
      const squeeze = Math.sqrt(1 + strong * dot(major, n) ** 2 + weak * dot(minor, n) ** 2);
      return (p) => occupancy(squeeze * p);
    });
  };
}

const ANISOTROPIC_FORMS: Record<string, Form> = {
  'romatschke-strickland': deformed((random) => {
    const scale = random.uniform(1, 1.4);
    return (p) => boseEinstein(p / scale);
  }),
  'two-streams'(grid, random) {
    const axis = randomAxis(grid, random);
    const [velocity, temperature] = [random.uniform(0.25, 0.5), random.uniform(0.6, 0.85)];
    const weight = random.uniform(0.5, 1);
    return sampleRays(grid, (n) => {
      const along = velocity * dot(axis, n);
      return (p) =>
        boseEinstein((p * (1 - along)) / temperature) +
        weight * boseEinstein((p * (1 + along)) / temperature);
    });
  },
  'flow-harmonics'(grid, random) {
    const axis = randomAxis(grid, random);
    const [second, third, fourth] = [0.25, 0.08, 0.08].map((most) => random.uniform(-most, most));
    return sampleRays(grid, (n) => {
      const c = dot(axis, n);
      const temperature = Math.exp(second * (2 * c ** 2 - 1) + third * c ** 3 + fourth * c ** 4);
      return (p) => boseEinstein(p / temperature);
    });
  },
};

/**
 * States for validation, cycling through forms that no training family has. With `families`,
 * every third is a fresh draw of one of those instead. A larger `count` extends a smaller one.
 */
export function heldOutStates(
  grid: Grid,
  count: number,
  seed: number,
  families: readonly StateFamily[] = [],
): HeldOutState[] {
  const unseen = [
    ...(grid.symmetry === 'isotropic' ? [] : Object.entries(ANISOTROPIC_FORMS)),
    ...Object.entries(RADIAL_FORMS).map(([name, radial]) => [name, deformed(radial)] as const),
  ];
  const serials = new Map<string, number>();
  const named = (form: string, fromTrainingFamily: boolean, f: Float64Array): HeldOutState => {
    serials.set(form, (serials.get(form) ?? 0) + 1);
    return { name: `${form}-${serials.get(form)}`, form, fromTrainingFamily, f };
  };

  return Array.from({ length: count }, (_, i) => {
    const random = createRandom(seed, 'held-out', i);
    const fresh = families.length > 0 ? Math.floor(i / 3) : 0;
    if (families.length > 0 && i % 3 === 2) {
      const family = families[fresh % families.length];
      return named(family.kind, true, drawState(family, grid, random));
    }
    const [form, draw] = unseen[(i - fresh) % unseen.length];
    return named(form, false, drawSpecies(draw, grid, random));
  });
}
