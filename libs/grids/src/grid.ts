import { InputError } from '@ektlab/base';
import { degeneracyOf, GLUON, GLUON_PLASMA, type Plasma, type Species } from './plasma.js';

/** All that defines a grid, as plain data to store or to send to a worker. */
export interface GridNodes {
  readonly p: readonly number[];
  /** Rising from −1 to 1, or `[0]` for an isotropic grid. */
  readonly cosTheta: readonly number[];
  /** The azimuths are uniform from 0; one azimuth means axial symmetry. */
  readonly phiCount: number;
  /** Left out for gluons alone. */
  readonly plasma?: Plasma;
}

/** The numbers of nodes. An angle that the grid lacks has one. */
export type GridShape = readonly [p: number, cosTheta: number, phi: number];

/** One species at one momentum: the values of a state from `start` on, one for each ray. */
interface Shell {
  readonly species: Species;
  readonly p: number;
  /** radialVolume × the species' share of the plasma's degrees of freedom. */
  readonly volume: number;
  readonly start: number;
}

/** A wedge grid. A state on it is a `Float64Array` of f, laid out as [species][p][cos θ][φ]. */
export interface Grid {
  readonly nodes: GridNodes;
  readonly plasma: Plasma;
  readonly symmetry: 'isotropic' | 'axial' | 'none';
  readonly shape: GridShape;
  /** The length of a state: the number of nodes, for each species. */
  readonly size: number;
  /** The number of directions: a species' node `i * rays + ray` has momentum `p[i]`. */
  readonly rays: number;
  readonly p: Float64Array;
  readonly cosTheta: Float64Array;
  readonly phi: Float64Array;
  /** p² Δp / 2π² for each momentum, with Δp the integral of its wedge. */
  readonly radialVolume: Float64Array;
  /** Each ray's share of the sphere; they add up to 1. */
  readonly rayShare: Float64Array;
  /** In the order of a state. */
  readonly shells: readonly Shell[];
  /** A shell's volume × rayShare, so that Σ volume × f counts particles per degree of freedom. */
  readonly volume: Float64Array;
}

const AXES = [
  { name: 'p', least: 4, most: 1024 },
  { name: 'cos θ', least: 3, most: 1024 },
  { name: 'φ', least: 3, most: 1024 },
] as const;
const MOST_NODES = 4_000_000;

/** Refuses a shape that is malformed or past the limits, before anything is allocated. */
export function assertGridShape(shape: readonly number[]): void {
  const text = shape.join('x');
  if (shape.length < 1 || shape.length > 3) {
    throw new InputError(`The grid "${text}" has ${shape.length} axes. Use N, NPxNC or NPxNCxNF.`);
  }
  shape.forEach((count, axis) => {
    const { name, least, most } = AXES[axis];
    const symmetric = axis > 0 && shape.slice(axis).every((later) => later === 1);
    if (!symmetric && !(Number.isInteger(count) && count >= least && count <= most)) {
      throw new InputError(
        `The grid ${text} has ${count} nodes in ${name}. Use a whole number from ${least} to ${most}.`,
      );
    }
  });
  const size = shape.reduce((product, count) => product * count);
  if (size > MOST_NODES) {
    throw new InputError(`The grid ${text} has ${size} nodes. Use at most ${MOST_NODES}.`);
  }
}

function assertRising(name: string, nodes: readonly number[]): void {
  const at = nodes.findIndex((x, i) => !Number.isFinite(x) || (i > 0 && x <= nodes[i - 1]));
  if (at >= 0) {
    throw new InputError(
      `Node ${at} in ${name} is ${nodes[at]}. Give finite nodes in strictly rising order.`,
    );
  }
}

/** The integral of each node's wedge function. */
export function wedgeWidths(nodes: ArrayLike<number>): Float64Array {
  const last = nodes.length - 1;
  return Float64Array.from(
    nodes,
    (_, i) => (nodes[Math.min(i + 1, last)] - nodes[Math.max(i - 1, 0)]) / 2,
  );
}

/** The grid with exactly these nodes. */
export function gridFromNodes(nodes: GridNodes): Grid {
  const shape: GridShape = [nodes.p.length, nodes.cosTheta.length, nodes.phiCount];
  const [momenta, polar, azimuths] = shape;
  assertGridShape(shape);
  assertRising('p', nodes.p);
  assertRising('cos θ', nodes.cosTheta);
  if (nodes.p[0] <= 0) throw new InputError(`The first node in p is ${nodes.p[0]}. Start above 0.`);
  if (polar > 1 && (nodes.cosTheta[0] !== -1 || nodes.cosTheta[polar - 1] !== 1)) {
    throw new InputError(
      `cos θ runs from ${nodes.cosTheta[0]} to ${nodes.cosTheta[polar - 1]}. Include −1 and 1.`,
    );
  }

  const rays = polar * azimuths;
  const p = Float64Array.from(nodes.p);
  const radialVolume = wedgeWidths(p).map((width, i) => (p[i] ** 2 * width) / (2 * Math.PI ** 2));
  const polarWidths = polar > 1 ? wedgeWidths(nodes.cosTheta) : [2];
  const rayShare = new Float64Array(rays).map(
    (_, ray) => polarWidths[Math.floor(ray / azimuths)] / (2 * azimuths),
  );
  const { plasma = GLUON_PLASMA } = nodes;
  const shells = plasma.species.flatMap((species, index) =>
    Array.from(p, (momentum, i) => ({
      species,
      p: momentum,
      volume: (species.degeneracy / degeneracyOf(plasma)) * radialVolume[i],
      start: (index * momenta + i) * rays,
    })),
  );
  const volume = new Float64Array(shells.length * rays);
  for (const shell of shells) {
    for (let ray = 0; ray < rays; ray++) volume[shell.start + ray] = shell.volume * rayShare[ray];
  }
  return {
    nodes,
    plasma,
    symmetry: polar === 1 ? 'isotropic' : azimuths === 1 ? 'axial' : 'none',
    shape,
    size: volume.length,
    rays,
    p,
    cosTheta: Float64Array.from(nodes.cosTheta),
    phi: new Float64Array(azimuths).map((_, k) => (2 * Math.PI * k) / azimuths),
    radialVolume,
    rayShare,
    shells,
    volume,
  };
}

/** The same grid with every momentum multiplied by `factor`. */
export function scaleGrid(grid: Grid, factor: number): Grid {
  return gridFromNodes({ ...grid.nodes, p: grid.nodes.p.map((p) => p * factor) });
}

/** The same nodes for another plasma. Stored grids and fingerprints do not name gluons alone. */
export function withPlasma({ p, cosTheta, phiCount }: GridNodes, plasma: Plasma): GridNodes {
  const isGluons = plasma.species.length === 1 && plasma.species[0].name === GLUON.name;
  return { p, cosTheta, phiCount, ...(!isGluons && { plasma }) };
}

/** For each species, the grid on which it would be alone. */
export function speciesGrids(grid: Grid): Grid[] {
  const { species } = grid.plasma;
  if (species.length === 1) return [grid];
  return species.map((each) => gridFromNodes(withPlasma(grid.nodes, { species: [each] })));
}

/** The nodes, with each step that is wider than `widest` cut into equal parts. */
export function subdivided(nodes: readonly number[], widest: number): number[] {
  return nodes.flatMap((node, at) => {
    const step = at > 0 ? node - nodes[at - 1] : 0;
    const parts = Math.max(Math.ceil(step / widest), 1);
    return Array.from({ length: parts }, (_, part) => node - (step * (parts - 1 - part)) / parts);
  });
}
