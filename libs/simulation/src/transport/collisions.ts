import { InputError } from '@ektlab/base';
import type { Model } from '@ektlab/surrogates';
import {
  noCollisions,
  rtaCollisions,
  solverCollisions,
  type CollisionModel,
} from '@ektlab/transport';
import { closureCollisions, closureWarnings, loadClosures } from './closure.js';
import type { CollisionName, TransportSettings } from './settings.js';

interface CollisionKind {
  /** The settings that it heeds, of those that some other kind ignores. */
  readonly takes: readonly (keyof TransportSettings)[];
  create(settings: TransportSettings, models: readonly Model[]): Promise<CollisionModel[]>;
}

/** Scaling the solver to an η/s computes its own, which the events of a process need not repeat. */
let lastSolver: { key: string; model: Promise<CollisionModel> } | undefined;

function createSolver(settings: TransportSettings): Promise<CollisionModel> {
  const { lambda, screening, interpolation, etaOverS, seed, events, nodes, momenta } = settings;
  const physics = { lambda, screening, interpolation };
  const options = { physics, etaOverS, seed, events, nodes, momenta };
  const key = JSON.stringify(options);
  if (lastSolver?.key !== key) lastSolver = { key, model: solverCollisions(options) };
  return lastSolver.model;
}

const KINDS: Readonly<Record<CollisionName, CollisionKind>> = {
  closure: {
    takes: ['etaOverS', 'model', 'errorBars', 'lambda', 'screening', 'interpolation'],
    create: async ({ etaOverS }, models) => closureCollisions(models, etaOverS),
  },
  rta: {
    takes: ['etaOverS'],
    async create({ etaOverS }) {
      if (etaOverS !== undefined) return [rtaCollisions(etaOverS)];
      throw new InputError('--collisions rta needs a viscosity. Add --eta-over-s, such as 0.16.');
    },
  },
  solver: {
    takes: [
      'etaOverS',
      'lambda',
      'screening',
      'interpolation',
      'seed',
      'events',
      'nodes',
      'momenta',
    ],
    create: async (settings) => [await createSolver(settings)],
  },
  none: { takes: [], create: async () => [noCollisions()] },
};

/** A single time only converts the event, and needs no collisions. */
function kindOf({
  times,
  collisions = times.length === 1 ? 'none' : 'closure',
}: TransportSettings): CollisionName {
  if (Object.hasOwn(KINDS, collisions)) return collisions;
  throw new InputError(
    `--collisions "${collisions}" is not known. Use closure (QCD), solver (QCD, for small grids), ` +
      'rta (with --eta-over-s) or none (free streaming).',
  );
}

/** The models that these settings call for. A job carries them, as its machine may lack their folder. */
export async function modelsOf(settings: TransportSettings): Promise<Model[]> {
  return kindOf(settings) === 'closure' ? loadClosures(settings) : [];
}

/** One for each run of an event: several for error bars, and else one. */
export function chooseCollisions(
  settings: TransportSettings,
  models: readonly Model[],
): Promise<CollisionModel[]> {
  return KINDS[kindOf(settings)].create(settings, models);
}

/** The settings that these collisions heed, of those that some other kind ignores. */
export function settingsTakenBy(settings: TransportSettings): readonly (keyof TransportSettings)[] {
  return KINDS[kindOf(settings)].takes;
}

/** How the command line spells a setting. */
export function flagOf(setting: string): string {
  return `--${setting.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

/** A warning for each setting that was given and that these collisions ignore. */
function idleSettingWarnings(settings: TransportSettings): string[] {
  const kind = kindOf(settings);
  const optional = new Set(Object.values(KINDS).flatMap(({ takes }) => takes));
  return [...optional]
    .filter((name) => settings[name] !== undefined && !KINDS[kind].takes.includes(name))
    .map((name) => `${flagOf(name)} has no effect with --collisions ${kind}.`);
}

/** What the user should know of these settings before any event runs. */
export async function settingWarnings(settings: TransportSettings): Promise<string[]> {
  const { model } = settings;
  const usesModel = model !== undefined && kindOf(settings) === 'closure';
  return [...idleSettingWarnings(settings), ...(usesModel ? await closureWarnings(model) : [])];
}
