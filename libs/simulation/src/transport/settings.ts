import type { EventResult } from '@ektlab/formats';
import type { Physics } from '@ektlab/kernels';
import type {
  Lattice,
  Resolution,
  SolverCollisionOptions,
  StartMismatch,
  TransportOptions,
} from '@ektlab/transport';

/** The kinds of collisions in a cell. */
export type CollisionName = 'closure' | 'rta' | 'solver' | 'none';

type Numerics =
  | 'start'
  | 'squeeze'
  | 'geometry'
  | 'periodic'
  | 'fixedGrid'
  | 'timeStep'
  | 'azimuths'
  | 'polarStep';

/** All that decides how an event evolves, as plain data. The physics and the counts are the solver's. */
export interface TransportSettings
  extends
    Pick<TransportOptions, 'times' | Numerics>,
    Partial<Physics>,
    Pick<SolverCollisionOptions, 'seed' | 'events' | 'nodes' | 'momenta'> {
  /** `closure` unless given. */
  readonly collisions?: CollisionName;
  /** The closure's ensemble, by its folder. The pretrained `closure` unless given. */
  readonly model?: string;
  /** Runs every member of it and gives their mean, with `errors`. Without it, the first runs. */
  readonly errorBars?: boolean;
  /** Scales the rate of collisions. `rta` needs it; otherwise it is the kernel's own. */
  readonly etaOverS?: number;
  /** The largest inverse Reynolds number that a written π may have. Without it, π is left alone. */
  readonly regulator?: number;
}

/** How an event is run and watched. None of it changes the result. */
export type EvolveEventOptions = Pick<
  TransportOptions,
  'workers' | 'memoryLimit' | 'signal' | 'onProgress' | 'onTrial' | 'onEstimate' | 'onWarning'
> & {
  /** Hears the lattice and the resolution, before the run starts. */
  readonly onResolution?: (resolution: Resolution, lattice: Lattice) => void;
};

/** An event's fields and observables at each time. */
export interface EvolvedEvent extends EventResult {
  readonly resolution: Resolution;
  /** For an event that was given as a whole tensor, what the start could not match of it. */
  readonly mismatch?: StartMismatch;
}
