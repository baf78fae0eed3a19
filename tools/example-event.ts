// `npm run example-event` remakes datasets/examples/lead-lead.dat: one Glauber collision of two lead
// nuclei, whose τT^ττ is the geometric mean of the participants' thicknesses, in TRENTo's layout.
import { writeFileSync } from 'node:fs';
import { createRandom, rounded, type Random } from '@ektlab/base';

const FILE = new URL('../datasets/examples/lead-lead.dat', import.meta.url);
const SEED = 7;

/** Lengths are in fm. */
const LEAD = { nucleons: 208, radius: 6.62, skin: 0.546 };
const IMPACT_PARAMETER = 8;
const CROSS_SECTION = 7;
const NUCLEON_WIDTH = 0.6;
/** In GeV. It gives about the energy of a collision at the LHC. */
const NORMALISATION = 17;
const CELLS = 80;
const STEP = 0.25;

type Point = readonly [x: number, y: number];

/** Nucleons drawn from a Woods-Saxon density, seen along the beam. */
function drawNucleus(random: Random, shift: number): Point[] {
  const nucleons: Point[] = [];
  while (nucleons.length < LEAD.nucleons) {
    const [x, y, z] = [0, 1, 2].map(() => (2 * random.uniform() - 1) * 2 * LEAD.radius);
    const density = 1 / (1 + Math.exp((Math.hypot(x, y, z) - LEAD.radius) / LEAD.skin));
    if (random.uniform() < density) nucleons.push([x + shift, y]);
  }
  return nucleons;
}

function distance2([x, y]: Point, [otherX, otherY]: Point): number {
  return (x - otherX) ** 2 + (y - otherY) ** 2;
}

function participants(own: readonly Point[], other: readonly Point[]): Point[] {
  return own.filter((one) => other.some((two) => Math.PI * distance2(one, two) < CROSS_SECTION));
}

function thickness(nucleons: readonly Point[], at: Point): number {
  const spread = 2 * NUCLEON_WIDTH ** 2;
  const sum = nucleons.reduce((total, one) => total + Math.exp(-distance2(one, at) / spread), 0);
  return sum / (Math.PI * spread);
}

const random = createRandom(SEED);
const nuclei = [-0.5, 0.5].map((side) => drawNucleus(random, side * IMPACT_PARAMETER));
const [left, right] = [participants(nuclei[0], nuclei[1]), participants(nuclei[1], nuclei[0])];

const centres = Array.from({ length: CELLS }, (_, i) => (i + (1 - CELLS) / 2) * STEP);
const rows = centres.map((y) =>
  centres.map((x) => {
    const value = NORMALISATION * Math.sqrt(thickness(left, [x, y]) * thickness(right, [x, y]));
    return Number(value.toFixed(3));
  }),
);
const mult = rows.flat().reduce((sum, value) => sum + value, 0) * STEP ** 2;
const lines = [
  '# event 0',
  `# b     = ${IMPACT_PARAMETER}`,
  `# npart = ${left.length + right.length}`,
  `# mult  = ${rounded(mult, 10)}`,
  ...rows.map((row) => row.join(' ')),
];
writeFileSync(FILE, `${lines.join('\n')}\n`);
