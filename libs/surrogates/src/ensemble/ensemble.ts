import { join, resolve } from 'node:path';
import { flavoursOf, gridFromNodes, plasmaOf, type Grid } from '@ektlab/grids';
import type { CollisionKernel } from '@ektlab/kernels';
import type { EngineName } from '@ektlab/networks';
import { assertFamilyTakes } from '../families/registry.js';
import { assertSameTheory, theoryOf, type Theory } from '../family/model.js';
import { loadMember, type MemberFiles } from '../member/member.js';
import { calibratedBand, type Estimate } from './calibration.js';
import { locateEnsemble } from './folder.js';
import { readManifest, type EnsembleManifest } from './manifest.js';
import { describeFaults, rangeFaults } from './range-faults.js';

/** An opened ensemble, which gives its members as kernels, its bands and its warnings. */
export interface Ensemble {
  readonly folder: string;
  readonly manifest: EnsembleManifest;
  /** The grid of the training data, at T = 1. `scaleGrid` takes it to another temperature. */
  readonly grid: Grid;
  /** Absolute paths, for `loadMember` on a worker. */
  readonly members: readonly MemberFiles[];
  /** Each member as a kernel on `grid`. Structured members run on any grid. */
  kernels(grid?: Grid, engine?: EngineName): Promise<CollisionKernel[]>;
  /** Refuses a number of flavours, λ, screening or interpolation that is not the ensemble's own. */
  assertPhysics(physics: Partial<Theory>): void;
  /** Says how a state lies outside that range. `simulate` refuses it, but `kernels` take any. */
  stateWarnings(grid: Grid, f: Float64Array): string[];
  /** Half the width of the calibrated band, if this quantity has one. */
  band(point: Estimate): number | undefined;
}

/** Opens the ensemble in a folder, or else the pretrained one of that name. */
export async function loadEnsemble(nameOrFolder: string): Promise<Ensemble> {
  const given = locateEnsemble(nameOrFolder);
  const manifest = readManifest(given);
  const folder = resolve(given);
  const ownGrid = gridFromNodes(manifest.grid);
  const members = manifest.members.map(({ elastic, inelastic }) => ({
    elastic: join(folder, elastic),
    inelastic: inelastic && join(folder, inelastic),
  }));

  function assertPhysics(physics: Partial<Theory>): void {
    assertFamilyTakes(manifest.members[0].family, plasmaOf(physics.nf ?? 0));
    assertSameTheory(theoryOf(manifest), physics);
  }

  return {
    folder,
    manifest,
    grid: ownGrid,
    members,
    kernels: (grid = ownGrid, engine) =>
      Promise.all(members.map((files) => loadMember(files, { grid, engine }))),
    assertPhysics,
    stateWarnings(grid, f) {
      assertPhysics({ nf: flavoursOf(grid.plasma) });
      const faults = rangeFaults(manifest, grid, f);
      return faults.length ? [describeFaults(faults)] : [];
    },
    band: (point) => calibratedBand(manifest.calibration, point),
  };
}
