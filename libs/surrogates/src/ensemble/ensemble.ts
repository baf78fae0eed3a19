import { join, resolve } from 'node:path';
import { parseOptions } from '@ektlab/base/parse';
import { flavoursOf, flavoursOption, gridFromNodes, plasmaOf, type Grid } from '@ektlab/grids';
import type { CollisionKernel } from '@ektlab/kernels';
import type { EngineName } from '@ektlab/networks';
import { z } from 'zod';
import { assertFamilyTakes } from '../families/registry.js';
import { assertServes, atCoupling, type Theory } from '../family/model.js';
import { loadMember, type MemberFiles } from '../member/member.js';
import { calibratedBand, type Estimate } from './calibration.js';
import { locateEnsemble, trainingCommand } from './folder.js';
import { readManifest, type EnsembleManifest } from './manifest.js';
import { describeFaults, rangeFaults } from './range-faults.js';

export const loadOptions = z.strictObject({
  lambda: z.number('Give a positive number, such as 10').positive().optional(),
  nf: flavoursOption.optional(),
});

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
  /** Refuses a number of flavours, λ, screening or interpolation that it was not trained on. */
  assertPhysics(physics: Partial<Theory>): void;
  /** Says how a state lies outside that range. `simulate` refuses it, but `kernels` take any. */
  stateWarnings(grid: Grid, f: Float64Array): string[];
  /** Half the width of the calibrated band, if this quantity has one. */
  band(point: Estimate): number | undefined;
}

/**
 * Opens the ensemble in a folder, or else the pretrained one of that name. One that was trained on a
 * range of λ is set to `lambda`, or else to 10 or the nearest end of its range. With `nf` above
 * 0, the name `closure` gives `closure-qcd`. A λ or `nf` that it was not trained on is refused.
 */
export async function loadEnsemble(
  nameOrFolder: string,
  options: { readonly lambda?: number; readonly nf?: number } = {},
): Promise<Ensemble> {
  const { lambda, nf } = parseOptions('loadEnsemble', loadOptions, options);
  const given = locateEnsemble(nameOrFolder, nf);
  const stored = readManifest(given);
  const folder = resolve(given);

  function assertPhysics(physics: Partial<Theory>): void {
    assertFamilyTakes(stored.members[0].family, plasmaOf(physics.nf ?? 0));
    assertServes(stored, physics, trainingCommand(folder, stored));
  }

  assertPhysics({ lambda, nf });
  const manifest = atCoupling(stored, lambda);
  const ownGrid = gridFromNodes(manifest.grid);
  const members = manifest.members.map(({ elastic, inelastic }) => ({
    elastic: join(folder, elastic),
    inelastic: inelastic && join(folder, inelastic),
    ...(manifest.couplings && { lambda: manifest.physics.lambda }),
  }));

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
