import { InputError } from '@ektlab/base';
import type { Grid } from '@ektlab/grids';
import { createSolver, type CollisionKernel } from '@ektlab/kernels';
import {
  familyNamed,
  loadEnsemble,
  reducedMoments,
  verdictWarnings,
  type Ensemble,
} from '@ektlab/surrogates';
import { placeState, type PlacedState } from './place-state.js';
import type { PlacementRequest } from './request.js';

/** A request made definite: the state on its grid, and what will act on it. */
export interface PreparedRequest {
  readonly grid: Grid;
  readonly f: Float64Array;
  /** The solver, or each member of the ensemble. */
  readonly kernels: readonly CollisionKernel[];
  readonly ensemble?: Ensemble;
  /** The wall time since reading ended. Setting up the solver counts; loading a model does not. */
  seconds(): number;
}

export interface Warnings {
  readonly list: readonly string[];
  add(warnings: readonly string[]): void;
}

export function collectWarnings(onWarning?: (warning: string) => void): Warnings {
  const list: string[] = [];
  return {
    list,
    add(warnings) {
      for (const warning of warnings) {
        list.push(warning);
        onWarning?.(warning);
      }
    },
  };
}

/** No model's own grid resolves an expansion, so members that run on any grid get the solver's. */
async function placeForModel(
  request: PlacementRequest,
  { grid, manifest }: Ensemble,
): Promise<PlacedState> {
  const isReduced = reducedMoments(manifest.members[0].family) !== undefined;
  if (!request.expansion) return placeState(request, grid, { isReduced });
  if (grid.symmetry === 'isotropic') {
    throw new InputError(
      `The model ${request.model} is isotropic, and expansion is not. Use --model anisotropic, or the solver.`,
    );
  }
  const runsOnAnyGrid = manifest.members.every(({ family }) => familyNamed(family).anyGrid);
  if (runsOnAnyGrid) return placeState({ ...request, ...manifest.physics });
  const placed = await placeState(request, grid);
  const warning =
    `The model ${request.model} runs on its own grid alone, which does not resolve an expansion. ` +
    'It may crawl or break down. Use --model anisotropic, or the solver.';
  return { ...placed, warnings: [...placed.warnings, warning] };
}

/** Checks the request and runs `work` on it. Its kernels are closed afterwards. */
export async function withPrepared<Result>(
  request: PlacementRequest,
  warnings: Warnings,
  work: (prepared: PreparedRequest) => Promise<Result>,
): Promise<Result> {
  const { model, lambda, screening, interpolation, events, seed, workers } = request;
  const physics = { lambda, screening, interpolation };
  const ensemble = model === undefined ? undefined : await loadEnsemble(model);
  ensemble?.assertPhysics(physics);

  const { grid, f, ...placed } = await (ensemble
    ? placeForModel(request, ensemble)
    : placeState(request));
  warnings.add(placed.warnings);
  if (ensemble) {
    warnings.add(ensemble.stateWarnings(grid, f));
    warnings.add(verdictWarnings(ensemble.manifest));
    if (events !== undefined) warnings.add(['A model draws no events, so --events has no effect.']);
  }

  const members = await ensemble?.kernels(grid);
  const start = performance.now();
  const purpose = request.times ? 'evolution' : 'rates';
  const kernels = members ?? [
    await createSolver({ grid, physics, events, seed, workers, purpose }),
  ];
  try {
    return await work({
      grid,
      f,
      kernels,
      ensemble,
      seconds: () => (performance.now() - start) / 1000,
    });
  } finally {
    await Promise.all(kernels.map((kernel) => kernel.close()));
  }
}
