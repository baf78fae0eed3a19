// The closure on the whole sphere of rays. It has learnt only from cells that are even in p_z, so
// these cases have flow and gradients along the beam. `rta` at the same η/s is there for comparison.
// EKTLAB_OUTSIDE may name a folder with trento/PbPb-3d.hdf, which adds a real event.
import { inCellsOf } from '@ektlab/surrogates';
import { cellOf, ClosureCore, closureOf, RAYS, SPHERE } from '@ektlab/surrogates/testing';
import { componentOf, componentsOf, createTensorField, rtaCollisions } from '@ektlab/transport';
import { meanOverSlices, setTensorAt, solverCollisions } from '@ektlab/transport';
import { squareLattice, TENSOR_COMPONENTS, transport } from '@ektlab/transport';
import type {
  CollisionModel,
  InitialEvent,
  TransportFrame,
  TransportOptions,
} from '@ektlab/transport';
import { failedCells, laboratoryImbalance, largestDifference } from '@ektlab/transport/testing';
import { eventOf, lumps, REFERENCE, slicedEvent, waveError } from '@ektlab/transport/testing';
import { timed } from '../clock.js';
import { collisionsOf, first, TOLERANCES } from './closure-cases.js';
import { check, report } from './report.js';
import { outsideEvent } from './transport-events.js';

const closure = collisionsOf(first);
const rta = rtaCollisions(inCellsOf(first.family)?.viscosity(first) ?? NaN);

/** The largest difference between two runs at the times after the first, as a share of its scale. */
type Measure = (own: readonly TransportFrame[], exact: readonly TransportFrame[]) => number;

/** Any component of T^μν in any cell, over the peak of T^ττ at that time. */
const inCells: Measure = (own, exact) =>
  Math.max(
    ...exact.flatMap(({ tensor }, at) =>
      componentsOf(tensor).map(
        ([name, values]) =>
          largestDifference(componentOf(own[at].tensor, name), values) / Math.max(...tensor.tt),
      ),
    ),
  );

/** In any slice, over the largest value that the profile reaches. */
function inProfile(name: string): Measure {
  return (...runs) => {
    const [own, exact] = runs.map((frames) =>
      frames.flatMap(({ profiles }) => profiles?.[name] ?? [NaN]),
    );
    return largestDifference(own, exact) / Math.max(...exact.map(Math.abs));
  };
}

const centralAnisotropy: Measure = (...runs) => {
  const [own, exact] = runs.map((frames) => frames.map((frame) => frame.observables.anisotropyRe));
  return largestDifference(own, exact) / Math.max(...exact.map(Math.abs));
};

function percentOutside({ observables, profiles }: TransportFrame): number {
  if (!profiles) return 100 * observables.outsideValidity;
  return 100 * meanOverSlices(profiles.outsideValidity, profiles.energy);
}

/** Each measure may have a target, in percent. The solver's second seed shows its own noise. */
async function compare(
  label: string,
  event: InitialEvent,
  options: Omit<TransportOptions, 'collisions'>,
  measures: readonly [name: string, measure: Measure, atMost?: number][],
): Promise<void> {
  const run = async (collisions: CollisionModel): Promise<TransportFrame[]> =>
    (await transport(event, { ...options, collisions, workers: 1 })).frames.slice(1);
  const truth = await run(await solverCollisions());
  const reseeded = await run(await solverCollisions({ seed: 1 }));
  const [own, relaxed] = [await run(closure), await run(rta)];
  for (const [name, measure, atMost] of measures) {
    const target = atMost ? { atMost } : undefined;
    report(`${label}, ${name}: closure`, 100 * measure(own, truth), '%', target);
    report(`${label}, ${name}: rta`, 100 * measure(relaxed, truth), '%');
    report(`${label}, ${name}: another seed`, 100 * measure(reseeded, truth), '%');
  }
  report(`${label}: energy outside the range`, Math.max(...own.map(percentOutside)), '%');
}

/** One cell of 60 GeV/fm³ at rest, with P_L = e/30, boosted along the beam. */
function flowingCell(rapidity: number): InitialEvent {
  const [e, along] = [60, 2];
  const [cosh, sinh] = [Math.cosh(rapidity), Math.sinh(rapidity)];
  const tensor = createTensorField(1, TENSOR_COMPONENTS);
  setTensorAt(tensor, 0, {
    tt: e * cosh ** 2 + along * sinh ** 2,
    tz: (e + along) * cosh * sinh,
    zz: e * sinh ** 2 + along * cosh ** 2,
    xx: (e - along) / 2,
    yy: (e - along) / 2,
  });
  return { lattice: squareLattice(1, 1), tensor };
}

/** Lumps in x that lean to one side along η, and fade within two units of it. */
function twistedSlab(): InitialEvent {
  return slicedEvent(
    squareLattice(10, 12, 1),
    11,
    0.6,
    (x, _, eta) => lumps(x - 0.5 * eta, 0) * Math.exp(-((eta - 0.2) ** 2) / 1.6),
  );
}

/** The mean over blocks of `side` × `side` cells in each slice, from the cell `corner` of x and y. */
function blocksOf(event: InitialEvent, side: number, count: number, corner = 0): InitialEvent {
  if (!('energy' in event)) throw new Error('The event has no energy density.');
  const { nx, ny, nz = 1, dx, dz = 1 } = event.lattice;
  const { lattice, energy } = slicedEvent(squareLattice(count * side * dx, count), nz, dz, () => 0);
  event.energy.forEach((value, cell) => {
    const [i, j] = [cell % nx, Math.floor(cell / nx) % ny].map((at) =>
      Math.floor((at - corner) / side),
    );
    if (Math.min(i, j) < 0 || Math.max(i, j) >= count) return;
    energy[(Math.floor(cell / (nx * ny)) * count + j) * count + i] += value / side ** 2;
  });
  return { lattice, energy };
}

/** The processor time for a ray of a cell that is even in p_z, on all rays over that on half of them. */
async function costOfRay(): Promise<number> {
  const core = new ClosureCore(closureOf(first));
  const least = [Infinity, Infinity];
  for (let round = 0; round < 12; round++) {
    for (const [at, rays] of [RAYS, SPHERE].entries()) {
      const { moments } = cellOf((x, _, z) => [1 / (1 - 0.3 * x) / Math.hypot(1, 3 * z), 1], rays);
      const after = moments.slice();
      core.setRays(rays);
      const { seconds } = await timed(() => {
        for (let call = 0; call < 200; call++) if (core.load(moments)) core.collide(0.1, after);
      });
      least[at] = Math.min(least[at], seconds / rays.count);
    }
  }
  return least[1] / least[0];
}

report("A ray's collisions, whole sphere ÷ half", await costOfRay(), 'times', { atMost: 1.5 });
for (const wave of REFERENCE.waves) {
  const error = await waveError(wave, 16, { collisions: closure, workers: 1 }, 'z');
  check(`A wave along z with k = ${wave.k} T`, error, '', 0.005);
}
for (const rapidity of [0.5, 1, 2]) {
  await compare(
    `A cell that flows with the rapidity ${rapidity}`,
    flowingCell(rapidity),
    { times: [0.2, 0.4, 1, 3], periodic: true },
    [['T^μν', inCells, TOLERANCES.cells]],
  );
}
const SLAB = {
  times: [0.2, 0.6, 1.5],
  fixedGrid: true,
  azimuths: 24,
  polarStep: 0.5,
  timeStep: 0.2,
  shifts: 1,
};
await compare('A slab in x and η', twistedSlab(), SLAB, [
  ['T^μν', inCells, TOLERANCES.cells],
  ['transverse energy', inProfile('transverseEnergy'), TOLERANCES.transverseEnergy],
  ['anisotropy', inProfile('anisotropyRe'), TOLERANCES.anisotropy],
  ['anisotropy at η = 0', centralAnisotropy, TOLERANCES.anisotropy],
  ['T^τz of a slice', inProfile('longitudinalMomentum')],
  ['T^τx of a slice', inProfile('momentumX')],
]);
// These are even in p_z, so they tell the error of a dilute plasma from that of the whole sphere.
for (const share of [1, 0.1, 0.01]) {
  await compare(
    `A boost-invariant slab with ${share} of that energy`,
    eventOf(10, [12, 1], (x) => share * lumps(x, 0)),
    SLAB,
    [['anisotropy', centralAnisotropy, TOLERANCES.anisotropy]],
  );
}

const lead = await outsideEvent('trento/PbPb-3d.hdf', 0.2, 0.8988);
if (lead) {
  const { nx } = lead.lattice;
  await compare(
    'TRENTo-3D, its central fm² along η',
    blocksOf(lead, 4, 1, nx / 2 - 2),
    { times: [0.2, 0.6, 1.2, 2] },
    [
      ['T^μν', inCells, TOLERANCES.cells],
      ['transverse energy', inProfile('transverseEnergy'), TOLERANCES.transverseEnergy],
    ],
  );
  const options = { times: [0.2, 1.2, 2], collisions: closure, workers: 1 };
  const { frames } = await transport(blocksOf(lead, 2, nx / 2), options);
  for (const [at, frame] of [...frames.entries()].slice(1)) {
    const label = `TRENTo-3D on cells twice as wide, to ${options.times[at]} fm`;
    check(`${label}: failed cells`, failedCells(frame), '', 0);
    check(`${label}: imbalance in the laboratory`, laboratoryImbalance(frame), '', 1e-3);
    report(`${label}: energy outside the range`, percentOutside(frame), '%');
    report(`${label}: the same at η = 0`, 100 * frame.observables.outsideValidity, '%');
  }
}
