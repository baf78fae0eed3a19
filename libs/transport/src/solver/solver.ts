// QCD collisions in a cell. Its f goes to a grid in its Landau frame, where the Monte Carlo solver
// has that frame's m_D, T* and cutoffs, and each ray advances by its own share of proper time.
// All cells of a step share their scatterings, so noise breaks no symmetry and makes no gradient.
import { deriveSeed } from '@ektlab/base';
import { GLUON_PLASMA, plasmaOf } from '@ektlab/grids';
import { resolvePhysics, shearViscosity, type Physics } from '@ektlab/kernels';
import {
  channelsOf,
  ENERGY_POWER,
  type CollisionModel,
  type Collisions,
  type RunOutline,
} from '../collisions/collisions.js';
import { landauFlow, type Flow } from '../fields/landau.js';
import { HBAR_C, temperatureOf } from '../fields/units.js';
import { tensorOfRays, type Rays } from '../rays/rays.js';
import { advance } from './advance.js';
import { boostOf, pressureAlongBeam } from './boost.js';
import { acceptConserving, rayEnergies } from './conserve.js';
import { createFill } from './fill.js';
import { createFrameChange } from './frame.js';
import { nodeMomenta } from './nodes.js';
import { createPauliBound } from './pauli.js';
import { paceOf, roughViscosity, slownessOf } from './rates.js';
import { createRestGrid, focusFor, type RestGrid, type RestGridOptions } from './rest-grid.js';

export const SOLVER_DEFAULTS = { events: 32_768, seed: 0, nodes: 28, momenta: 24, polars: 10 };

interface SolverSettings extends RestGridOptions {
  readonly seed: number;
  /** Nodes in p_T on each ray. */
  readonly nodes: number;
  /** The factor on the kernel's rates. */
  readonly speed: number;
  /** About the rate at which the gluons' shear stress relaxes, in units of T, with that factor. */
  readonly rate: number;
}

export interface SolverCollisionOptions extends Partial<typeof SOLVER_DEFAULTS> {
  readonly physics?: Partial<Physics> & { readonly nf?: number };
  /** Scales the rate of collisions to give this η/s. The kernel's own unless given. */
  readonly etaOverS?: number;
  /** The kernel's own η/s, if it is known already. It takes a while to compute. */
  readonly ownEtaOverS?: number;
}

/** The mean p of the energy over the unit, above which the unit rises from T. In equilibrium it is about 4. */
const MOST_HARDNESS = 4.8;
/** In collision times: the longest step of the solver, and what a cell may miss over a whole run. */
const LONGEST_STEP = 0.12;
const NEGLIGIBLE = 1e-3;
/** Harmonics too fine for the grid decay this many times as fast as a shear stress. */
const DETAIL_RATE = 3;

/** The mean p of the energy in the cell's rest frame. */
function hardnessOf(values: Float32Array, p: Float64Array, rays: Rays, flow: Flow): number {
  let sum = 0;
  for (let ray = 0; ray < rays.count; ray++) {
    const doppler = flow.ut - flow.ux * rays.x[ray] - flow.uy * rays.y[ray] - flow.uz * rays.z[ray];
    const weight = rays.share[ray] * doppler ** 3;
    for (let start = 0; start < values.length; start += p.length) {
      for (let at = ray; at < p.length; at += rays.count)
        sum += weight * values[start + at] * p[at];
    }
  }
  return sum / flow.e;
}

export function createSolverCollisions(settings: SolverSettings, run: RunOutline): Collisions {
  const { physics, nodes, speed, rate, seed } = settings;
  const { plasma } = run;
  const grids: RestGrid[] = [];

  return {
    fill: createFill(run, nodes, physics.lambda),

    prepare(step) {
      const { rays, duration } = step;
      const laboratory = nodeMomenta(run, nodes, step.time);
      const frames = createFrameChange(run, laboratory, step);
      const bound = createPauliBound(plasma, laboratory, rays.count);
      const next = new Float64Array(plasma.species.length * nodes * rays.count);

      /** False for a cell that is left as it is, since the grid cannot resolve it. */
      async function collideCell(values: Float32Array, pace = 1): Promise<boolean> {
        const tensor = tensorOfRays(rays, rayEnergies(values, rays.count));
        const flow = landauFlow(tensor);
        if (!flow.hasRestFrame || flow.e === 0) return flow.hasRestFrame;
        const temperature = temperatureOf(plasma, flow.e);
        const hard = hardnessOf(values, laboratory.p, rays, flow) / MOST_HARDNESS;
        const unit = Math.max(temperature, hard);
        // Collisions in a dilute cell of hard particles go as e/p³, whichever species they are.
        const dilution = Math.min(temperatureOf(GLUON_PLASMA, flow.e) / hard, 1) ** 3;
        const perFm = (pace * rate * temperature * dilution) / HBAR_C;
        if (perFm * (run.to - run.from) < NEGLIGIBLE) return true;

        const boost = boostOf(flow);
        const focus = focusFor(pressureAlongBeam(boost, tensor) / flow.e);
        const grid = (grids[focus] ??= await createRestGrid(settings, plasma, run.fan, focus));
        const frame = { boost, unit, grid };
        const { f: before, dopplers } = frames.toRest(values, frame);
        const after = advance(before, {
          grid,
          times: dopplers.map((doppler) => (doppler * pace * speed * unit * duration) / HBAR_C),
          steps: Math.ceil((perFm * duration) / LONGEST_STEP),
          seed: deriveSeed(seed, 'transport', step.index),
        });
        if (!after) return false;
        const collisions = plasma.species.map(
          (own) => DETAIL_RATE * perFm * duration * paceOf(own),
        );
        frames.toLaboratory(values, frame, { before, after, collisions }, next);
        return acceptConserving(values, next, rays, flow);
      }

      return async (cells, paces) => {
        const outside: number[] = [];
        for (const values of cells) {
          // Streaming can overshoot at a steep front, and so can the change of frame.
          bound(values);
          outside.push((await collideCell(values, paces?.[outside.length])) ? 0 : 1);
          bound(values);
        }
        return outside;
      };
    },
  };
}

/** QCD collisions from the Monte Carlo solver, with f at nodes in p_T: the truth, on small grids. */
export async function solverCollisions(
  options: SolverCollisionOptions = {},
): Promise<CollisionModel> {
  const { events = SOLVER_DEFAULTS.events, seed = SOLVER_DEFAULTS.seed, etaOverS } = options;
  const {
    nodes = SOLVER_DEFAULTS.nodes,
    momenta = SOLVER_DEFAULTS.momenta,
    polars = SOLVER_DEFAULTS.polars,
  } = options;
  const physics = resolvePhysics(options.physics);
  const { nf = 0 } = options.physics ?? {};
  const plasma = plasmaOf(nf);
  const speed =
    etaOverS === undefined
      ? 1
      : (options.ownEtaOverS ?? (await shearViscosity({ ...physics, nf })).etaOverS) / etaOverS;
  const rate = slownessOf(plasma) / (5 * (etaOverS ?? roughViscosity(physics.lambda, plasma)));
  const model: CollisionModel<SolverSettings> = {
    name: 'solver',
    plasma,
    channels: channelsOf(plasma, Array(nodes).fill(ENERGY_POWER)),
    rate,
    kernel: { lambda: physics.lambda, speed },
    // They are also the nodes in φ of the grid in a cell's rest frame.
    leastAzimuths: 24,
    slow: true,
    settings: { physics, events, seed, nodes, momenta, polars, speed, rate },
    worker: 'solver',
    create: createSolverCollisions,
  };
  return model;
}
