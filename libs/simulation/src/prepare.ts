import { InputError } from '@ektlab/base';
import { flavoursOf, type Grid } from '@ektlab/grids';
import { createSolver, type CollisionKernel } from '@ektlab/kernels';
import { assertProbesPossible } from '@ektlab/probes';
import {
  familyNamed,
  loadEnsemble,
  locateEnsemble,
  reducedMoments,
  runWarnings,
  type Ensemble,
} from '@ektlab/surrogates';
import { anisotropicRemedy } from './choose-grid.js';
import { assertModelFlavours } from './model-flavours.js';
import { placeSource, type PlacedState } from './place-state.js';
import { objectTo } from './range-guard.js';
import { REMEDIES } from './remedies.js';
import type { PlacementRequest } from './request.js';
import { physicsFor } from './saved-physics.js';
import { openStateSource, type StateSource } from './state-source.js';

/** A request made definite: the state on its grid, and what will act on it. */
export interface PreparedRequest {
  readonly grid: Grid;
  readonly f: Float64Array;
  /** The solver, or each member of the ensemble. */
  readonly kernels: readonly CollisionKernel[];
  readonly ensemble?: Ensemble;
  /** Whether the model is taken outside its range from the start. */
  readonly isOutside: boolean;
  /** Set if the model evolves these moments alone. */
  readonly reducedTo?: readonly string[];
  /** All that `warn` has been given. */
  readonly warnings: readonly string[];
  warn(warning: string): void;
  /** The wall time since reading ended. Setting up the solver counts; loading a model does not. */
  seconds(): number;
}

/** No model's own grid resolves an expansion, so members that run on any grid get the solver's. */
function placeForModel(
  source: StateSource,
  request: PlacementRequest,
  { grid, manifest }: Ensemble,
  isReduced: boolean,
): PlacedState {
  if (!request.expansion) return placeSource(source, request, grid, isReduced);
  if (grid.symmetry === 'isotropic') {
    throw new InputError(
      `The model ${request.model} is isotropic, and expansion is not. ${anisotropicRemedy(grid)}.`,
    );
  }
  const runsOnAnyGrid = manifest.members.every(({ family }) => familyNamed(family).anyGrid);
  if (runsOnAnyGrid) return placeSource(source, { ...request, ...manifest.physics });
  const placed = placeSource(source, request, grid);
  const objection =
    `The model ${request.model} runs on its own grid alone, which does not resolve an expansion. ` +
    `${anisotropicRemedy(grid)}.`;
  return { ...placed, objections: [objection, ...placed.objections] };
}

/** The state, and any ensemble at the flavours and the λ that the request or its file has. */
async function openRequest(request: PlacementRequest): Promise<{
  source: StateSource;
  ensemble?: Ensemble;
  adopted: ReturnType<typeof physicsFor>;
}> {
  const { model, nf, lambda, screening, interpolation } = request;
  if (model === undefined) {
    const source = await openStateSource(request);
    return { source, adopted: physicsFor(request, source.physics) };
  }
  const named = await loadEnsemble(locateEnsemble(model, nf));
  named.assertPhysics({ lambda, screening, interpolation });
  const source = await openStateSource(request, named.grid.plasma);
  const fitting = await loadEnsemble(locateEnsemble(model, flavoursOf(source.plasma)));
  assertModelFlavours(fitting, source, request);
  const adopted = physicsFor(request, source.physics, fitting);
  const ensemble = await loadEnsemble(fitting.folder, { lambda: adopted.physics.lambda });
  ensemble.assertPhysics({ screening, interpolation });
  return { source, ensemble, adopted };
}

/** Checks the request and runs `work` on it. Its kernels are closed afterwards. */
export async function withPrepared<Result>(
  request: PlacementRequest,
  onWarning: ((warning: string) => void) | undefined,
  work: (prepared: PreparedRequest) => Promise<Result>,
): Promise<Result> {
  const { events, seed, workers } = request;
  const { source, ensemble, adopted } = await openRequest(request);
  assertProbesPossible(request, source.plasma);
  const reducedTo = ensemble && reducedMoments(ensemble.manifest.members[0].family);
  const warnings: string[] = [];
  function warn(warning: string): void {
    warnings.push(warning);
    onWarning?.(warning);
  }

  const { grid, f, ...placed } = ensemble
    ? placeForModel(source, request, ensemble, reducedTo !== undefined)
    : placeSource(source, request);
  [...placed.warnings, ...adopted.warnings].forEach(warn);
  // Without collisions the networks have no say.
  const outside = ensemble && request.collisions !== false ? ensemble.stateWarnings(grid, f) : [];
  for (const objection of placed.objections) warn(objectTo(objection, request));
  for (const fault of outside) warn(objectTo(`${fault} ${REMEDIES.otherModel}.`, request));
  if (ensemble) {
    runWarnings(ensemble).forEach(warn);
    if (events !== undefined) warn('A model draws no scatterings, so --events has no effect.');
  }

  const members = await ensemble?.kernels(grid);
  const start = performance.now();
  const purpose = request.times ? 'evolution' : 'rates';
  const solver = { grid, physics: adopted.physics, events, seed, workers, purpose } as const;
  const kernels = members ?? [await createSolver(solver)];
  const seconds = (): number => (performance.now() - start) / 1000;
  const ofModel = { ensemble, reducedTo, isOutside: outside.length > 0 };
  try {
    return await work({ grid, f, kernels, ...ofModel, warnings, warn, seconds });
  } finally {
    await Promise.all(kernels.map((kernel) => kernel.close()));
  }
}
