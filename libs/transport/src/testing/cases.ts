// Cases with known answers, which tests and benchmarks run at sizes of their own.
import { readFileSync } from 'node:fs';
import { createRandom, packageFile } from '@ektlab/base';
import { createExpansionGrid, evolve } from '@ektlab/evolution';
import {
  degeneracyOf,
  flavoursOf,
  moments,
  quarkShare,
  sampleOnGrid,
  type Species,
} from '@ektlab/grids';
import { createSolver } from '@ektlab/kernels';
import { rtaCollisions } from '../collisions/rta.js';
import { landauMatchField } from '../fields/landau.js';
import { sampleOnLattice, squareLattice } from '../fields/lattice.js';
import { isQuark } from '../fields/shares.js';
import { largestDifference } from '../fields/statistics.js';
import {
  componentOf,
  componentsOf,
  createTensorField,
  EVEN_COMPONENTS,
  setTensorAt,
  TENSOR_COMPONENTS,
  tensorAt,
  type Tensor,
  type TensorComponent,
} from '../fields/tensor.js';
import { HBAR_C } from '../fields/units.js';
import type { TransportFrame } from '../run/result.js';
import { transport, type TransportOptions } from '../run/transport.js';

type CaseOptions = Omit<TransportOptions, 'times'>;

interface Wave {
  k: number;
  times: number[];
  Ttt: number[];
  Ttx: number[];
  Txx: number[];
}

type Checked = 'energy' | 'transverseEnergy' | 'anisotropyRe' | 'anisotropyIm' | 'centralTtt';

interface RtaEvent {
  name: string;
  energy: string;
  size: number;
  etaOverS: number;
  squeeze: number;
  times: number[];
  observables: Record<Checked, number[]>;
}

export const REFERENCE: { rtaEvents: RtaEvent[]; waves: Wave[] } = JSON.parse(
  readFileSync(packageFile('datasets/transport.json'), 'utf8'),
);

/** For three flavours. */
export const QUARK_WAVES: Wave[] = JSON.parse(
  readFileSync(packageFile('datasets/quarks.json'), 'utf8'),
).waves;

export function eventOf(
  size: number,
  [nx, ny]: readonly [number, number],
  energyAt: (x: number, y: number) => number,
) {
  const lattice = squareLattice(size, nx, ny);
  return { lattice, energy: sampleOnLattice(lattice, energyAt) };
}

/** Three unequal lumps within 3 fm of the centre, with no symmetry. */
export function lumps(x: number, y: number): number {
  return (
    90 * Math.exp(-((x - 1) ** 2 + (y - 0.4) ** 2) / 1.5) +
    50 * Math.exp(-((x + 1.2) ** 2 + (y - 0.9) ** 2)) +
    30 * Math.exp(-((x + 0.3) ** 2 + (y + 1.4) ** 2) / 0.8)
  );
}

/** T^ττ at 0.2 fm of 190 nucleons in an almond, as in a lead collision. It ends in exact zeros. */
export function collisionOf(seed: number): typeof lumps {
  const { normal, uniform } = createRandom('collision', seed);
  const spots = Array.from({ length: 190 }, () => [1.8 * normal(), 2.8 * normal(), uniform(2, 16)]);
  return (x, y) =>
    spots.reduce((sum, [atX, atY, height]) => {
      const square = (x - atX) ** 2 + (y - atY) ** 2;
      return square < 9 && Math.hypot(atX, atY) < 7 ? sum + height * Math.exp(-square / 1.28) : sum;
    }, 0);
}

/** As from classical fields: each cell has its own energy, flux and stresses, some of them negative. */
export function roughTensorEvent(seed: number, cells: number) {
  const { normal, uniform } = createRandom('rough', seed);
  const { lattice, energy } = eventOf(0.2 * cells, [cells, cells], (x, y) =>
    Math.exp(0.5 * normal() - (x * x + y * y) / (0.05 * cells) ** 2),
  );
  const tensor = createTensorField(energy.length);
  energy.forEach((share, cell) => {
    const tt = 100 * share;
    const [tx, ty, xy, shear] = [0, 1, 2, 3].map(() => tt * uniform(-0.3, 0.3));
    const zz = tt * uniform(-0.2, 0.4);
    const [xx, yy] = [(tt - zz) / 2 + shear, (tt - zz) / 2 - shear];
    setTensorAt(tensor, cell, { tt, tx, ty, xx, xy, yy, zz });
  });
  return { lattice, tensor };
}

/** Landau matching of one cell. */
export function landauMatch(tensor: Partial<Tensor>) {
  const field = createTensorField(1, TENSOR_COMPONENTS);
  setTensorAt(field, 0, tensor);
  const fluid = landauMatchField(field);
  const [e, ut, ux, uy, uz] = [fluid.e, fluid.ut, fluid.ux, fluid.uy, fluid.uz ?? []].map(
    ([x]) => x,
  );
  return { e, ut, ux, uy, uz, pi: tensorAt(fluid.pi, 0), fluid };
}

/** The cells with a value that is not finite, a negative e or a flow that is not timelike. */
export function failedCells({ tensor, fluid }: TransportFrame): number {
  const { e, ut, ux, uy, uz, pi } = fluid;
  const fields = [e, ...Object.values(tensor), ...Object.values(pi)];
  const isSound = (cell: number) =>
    fields.every((field) => Number.isFinite(field[cell])) &&
    e[cell] >= 0 &&
    Math.abs(ut[cell] ** 2 - ux[cell] ** 2 - uy[cell] ** 2 - (uz?.[cell] ?? 0) ** 2 - 1) < 1e-9;
  return e.filter((_, cell) => !isSound(cell)).length;
}

/** The formulas of the reference's events. */
const RTA_ENERGIES: Record<string, typeof lumps> = {
  ellipse: (x, y) => 150 * Math.exp(-(x ** 2) / 6 - y ** 2 / 11),
  'two spots': (x, y) =>
    60 * Math.exp(-((x - 1) ** 2 + (y - 0.8) ** 2) / 2.5) +
    35 * Math.exp(-((x + 1.2) ** 2 + (y + 0.5) ** 2) / 3.5),
};

/** The largest relative errors in an event of the reference; in the anisotropy, beyond 10⁻⁴. */
export async function rtaEventErrors(
  { name, size, etaOverS, squeeze, times, observables }: RtaEvent,
  cells: number,
  options: Partial<CaseOptions>,
): Promise<Record<'energies' | 'centre' | 'anisotropy', number>> {
  const event = eventOf(size, [cells, cells], RTA_ENERGIES[name]);
  const collisions = rtaCollisions(etaOverS);
  const { frames } = await transport(event, { times, squeeze, collisions, ...options });
  const worst = (names: Checked[], allowance = 0) =>
    Math.max(
      ...names.flatMap((each) =>
        observables[each].map((exact, at) => {
          const excess = Math.abs(frames[at].observables[each] - exact) - allowance;
          return excess <= 0 ? 0 : excess / Math.abs(exact);
        }),
      ),
    );
  return {
    energies: worst(['energy', 'transverseEnergy']),
    centre: worst(['centralTtt']),
    anisotropy: worst(['anisotropyRe', 'anisotropyIm'], 1e-4),
  };
}

/** A slab along x, as slices of one cell each. */
function turnedToZ({ lattice: { nx, dx, x0 }, energy }: ReturnType<typeof eventOf>) {
  return { lattice: { ...squareLattice(1, 1), nz: nx, dz: dx, z0: x0 }, energy };
}

/** The amplitude of `wave`(2πx/length) in a periodic slab. */
function amplitude(field: Float64Array, wave: (phase: number) => number): number {
  const { length } = field;
  const phaseOf = (cell: number) => (2 * Math.PI * (cell - Math.floor(length / 2))) / length;
  return (2 * field.reduce((sum, value, cell) => sum + value * wave(phaseOf(cell)), 0)) / length;
}

/** The largest error in a wave of the reference. At T = ħc, a fm is 1/T. */
export async function waveError(
  wave: Wave,
  cells: number,
  options: CaseOptions,
  axis: 'x' | 'z' = 'x',
): Promise<number> {
  const e = ((16 + 10.5 * flavoursOf(options.collisions.plasma)) * Math.PI ** 2 * HBAR_C) / 30;
  const size = 0.01 * e;
  const length = (2 * Math.PI) / wave.k;
  const slab = eventOf(length, [cells, 1], (x) => e + size * Math.cos(wave.k * x));
  const event = axis === 'x' ? slab : turnedToZ(slab);
  const [flux, stress] = [`t${axis}`, `${axis}${axis}`] as TensorComponent[];
  const box = { geometry: 'box', periodic: true, start: 'thermal', times: wave.times } as const;
  const { frames } = await transport(event, { ...box, ...options });
  return largestDifference(
    frames.flatMap(({ tensor }) =>
      [
        amplitude(tensor.tt, Math.cos),
        amplitude(componentOf(tensor, flux), Math.sin),
        amplitude(componentOf(tensor, stress), Math.cos),
      ].map((x) => x / size),
    ),
    wave.times.flatMap((_, at) => [wave.Ttt[at], wave.Ttx[at], wave.Txx[at]]),
  );
}

/** J_n(x), by the trapezoid rule on Bessel's integral. */
export function bessel(n: number, x: number): number {
  const angles = Array.from({ length: 64 }, (_, at) => (2 * Math.PI * at) / 64);
  return angles.reduce((sum, angle) => sum + Math.cos(n * angle - x * Math.sin(angle)), 0) / 64;
}

/** The largest error in G_s, G_v, G_δ and G_k of free streaming, for κ = 1 to 6. */
export async function besselError(cells: number, options: CaseOptions): Promise<number> {
  const kappas = [1, 2, 3, 4, 5, 6];
  const event = eventOf(2 * Math.PI, [cells, 1], (x) => 10 + Math.cos(x));
  const times = [0.5, ...kappas.map((kappa) => 0.5 + kappa)];
  const { frames } = await transport(event, { periodic: true, times, ...options });
  const responses = frames.slice(1).flatMap(({ tensor }) => {
    const size = tensor.tt.reduce((sum, value) => sum + value) / cells / 10;
    const [tt, xx, yy] = [tensor.tt, tensor.xx, tensor.yy].map((each) => amplitude(each, Math.cos));
    return [tt, amplitude(tensor.tx, Math.sin), yy, xx - yy].map((value) => value / size);
  });
  const exact = kappas.flatMap((x) => [
    bessel(0, x),
    bessel(1, x),
    bessel(1, x) / x,
    -bessel(2, x),
  ]);
  return largestDifference(responses, exact);
}

/** One cell of an ideal fluid at this speed, half a radian around from x and `elevation` towards z. */
export function movingCell(e: number, speed: number, elevation = 0) {
  const across = speed * Math.cos(elevation);
  const [vx, vy, vz] = [
    across * Math.cos(0.5),
    across * Math.sin(0.5),
    speed * Math.sin(elevation),
  ];
  const v: Record<string, number> = { t: 1, x: vx, y: vy, z: vz };
  const tensor = createTensorField(1, vz === 0 ? EVEN_COMPONENTS : TENSOR_COMPONENTS);
  for (const [[i, j], values] of componentsOf(tensor)) {
    const metric = i !== j ? 0 : i === 't' ? 1 : -1;
    values[0] = (e / 3) * ((4 * v[i] * v[j]) / (1 - speed ** 2) - metric);
  }
  return { lattice: squareLattice(1, 1), tensor };
}

/** How far a moving thermal cell drifts in 5 fm: in T^μν over T^ττ, or in the quarks' share. */
export async function movingCellDrift(
  options: CaseOptions,
  speed = 0.8,
  elevation = 0,
): Promise<number> {
  const box = { geometry: 'box', periodic: true, times: [0, 5] } as const;
  const { frames } = await transport(movingCell(20, speed, elevation), { ...box, ...options });
  const [first, last] = frames.map(({ tensor }) => tensorAt(tensor, 0));
  const [before, after] = frames.map(({ observables }) => observables.quarkShare ?? 0);
  const drifts = TENSOR_COMPONENTS.map((name) => (last[name] - first[name]) / first.tt);
  return Math.max(...[...drifts, after - before].map(Math.abs));
}

/** The largest errors of a uniform event against `evolve`: relative in e, and absolute in P_L/e and the quarks' share. */
export async function homogeneousErrors(
  scaledTimes: readonly number[],
  options: CaseOptions & { squeeze: 4 | 10 },
): Promise<{ energy: number; pressure: number; quarkShare: number }> {
  const { squeeze } = options;
  const { plasma } = options.collisions;
  // The usual start, with Q_s = 1 GeV.
  const distribution = (p: number, cos: number, _phi: number, species: Species) => {
    if (isQuark(species)) return 0;
    const x = (p * Math.sqrt(1 + (squeeze ** 2 - 1) * cos * cos)) / 1.8;
    return (((2 * (squeeze === 10 ? 5.24 : 2.05)) / 10) * Math.exp((-2 * x * x) / 3)) / x;
  };
  const start = { distribution, symmetry: 'axial', temperature: 0.6, times: scaledTimes } as const;
  const grid = createExpansionGrid({ ...start, nf: flavoursOf(plasma) });
  const solver = await createSolver({ grid, purpose: 'evolution', workers: 1 });
  const evolution = { times: scaledTimes, expansion: 'bjorken' } as const;
  const exact = (await evolve(solver, sampleOnGrid(grid, distribution), evolution)).map(
    (frame) => ({
      ...moments(frame.grid, frame.f),
      quarkShare: quarkShare(frame.grid, frame.f),
    }),
  );
  const toGeVPerFm3 = degeneracyOf(plasma) / HBAR_C ** 3;
  const event = eventOf(1, [1, 1], () => toGeVPerFm3 * exact[0].energy);
  const times = scaledTimes.map((time) => time * HBAR_C);
  const { frames } = await transport(event, { periodic: true, times, ...options });
  return {
    energy: largestDifference(
      frames.map(({ tensor }, at) => tensor.tt[0] / toGeVPerFm3 / exact[at].energy),
      exact.map(() => 1),
    ),
    pressure: largestDifference(
      frames.map(({ tensor }) => tensor.zz[0] / tensor.tt[0]),
      exact.map(({ pzz, energy }) => pzz / energy),
    ),
    quarkShare: largestDifference(
      frames.map(({ observables }) => observables.quarkShare ?? 0),
      exact.map((own) => own.quarkShare),
    ),
  };
}
