// From the settings to the collisions that they call for.
import { InputError } from '@ektlab/base';
import type { EventSummary } from '@ektlab/formats';
import { resolvePhysics, shearViscosity, type Physics } from '@ektlab/kernels';
import { inCellsOf, type Model } from '@ektlab/surrogates';
import {
  noCollisions,
  rtaCollisions,
  solverCollisions,
  TRANSPORT_DEFAULTS,
  type CollisionModel,
} from '@ektlab/transport';
import { loadClosures } from './closure.js';
import { flagOf } from './option.js';
import type { TransportSettings } from './settings.js';

type CollisionName = NonNullable<TransportSettings['collisions']>;

/**
 * The settings, with all that has to be read or computed for them. It is plain data that a job
 * carries, since its machine may lack a model's folder.
 */
export interface Theory {
  readonly settings: TransportSettings;
  /** The closure's members that run. */
  readonly models?: readonly Model[];
  /** The solver's, if it is scaled to another. */
  readonly ownEtaOverS?: number;
  /** What the user should know before any event runs. */
  readonly warnings: readonly string[];
}

/** What the events of a request share. */
export interface Dynamics {
  readonly theory: Theory;
  /** One for each run of an event: several for error bars, and else one. */
  readonly members: readonly CollisionModel[];
}

interface CollisionKind {
  /** The settings that it heeds, of those that some other kind ignores. */
  readonly takes: readonly (keyof TransportSettings)[];
  /** The slow part, which is done once for a request. */
  load?(settings: TransportSettings): Promise<Partial<Theory>>;
  create(theory: Theory): Promise<CollisionModel[]>;
}

const PHYSICS = ['etaOverS', 'lambda', 'screening', 'interpolation'] as const;

function physicsOf(settings: TransportSettings): Physics & Pick<TransportSettings, 'nf'> {
  return { ...resolvePhysics(settings), nf: settings.nf };
}

const KINDS: Readonly<Record<CollisionName, CollisionKind>> = {
  closure: {
    takes: [...PHYSICS, 'model', 'errorBars'],
    load: loadClosures,
    create: async ({ models = [], settings: { etaOverS } }) =>
      models.flatMap((model) => inCellsOf(model.family)?.collisions(model, etaOverS) ?? []),
  },
  solver: {
    takes: [...PHYSICS, 'seed', 'events', 'nodes', 'momenta'],
    async load(settings) {
      if (settings.etaOverS === undefined) return {};
      return { ownEtaOverS: (await shearViscosity(physicsOf(settings))).etaOverS };
    },
    create: async ({ settings, ownEtaOverS }) => [
      await solverCollisions({ ...settings, physics: physicsOf(settings), ownEtaOverS }),
    ],
  },
  rta: {
    takes: ['etaOverS'],
    async create({ settings: { etaOverS, nf } }) {
      if (etaOverS !== undefined) return [rtaCollisions(etaOverS, nf)];
      throw new InputError('--collisions rta needs a viscosity. Add --eta-over-s, such as 0.16.');
    },
  },
  none: { takes: [], create: async ({ settings }) => [noCollisions(settings.nf)] },
};

/** A single time only converts the event, and needs no collisions. */
function kindOf({ times, collisions }: TransportSettings): CollisionName {
  return collisions ?? (times.length === 1 ? 'none' : 'closure');
}

/** The settings that these collisions heed, of those that some other kind ignores. */
export function settingsTakenBy(settings: TransportSettings): CollisionKind['takes'] {
  return KINDS[kindOf(settings)].takes;
}

function idleSettingWarnings(settings: TransportSettings): string[] {
  const optional = new Set(Object.values(KINDS).flatMap(({ takes }) => takes));
  return [...optional]
    .filter((name) => settings[name] !== undefined && !settingsTakenBy(settings).includes(name))
    .map((name) => `${flagOf(name)} has no effect with --collisions ${kindOf(settings)}.`);
}

/** The schema cannot judge these, since a result that is read may yet bring its geometry and quarks. */
function assertConsistent(settings: TransportSettings): void {
  const { times, geometry, start, squeeze, nf, quarkShare } = settings;
  if (quarkShare !== undefined && !nf) {
    throw new InputError(
      `--quark-share is ${quarkShare}, but the plasma has no quarks. Give their flavours with --nf, such as 3, or leave it out.`,
    );
  }
  if (start === 'thermal' && squeeze !== undefined) {
    throw new InputError(
      `The squeeze is ${squeeze}, but a thermal start is isotropic. Leave it out, or use the glasma start.`,
    );
  }
  if (geometry === 'box') return;
  if (times[0] === 0) {
    throw new InputError(
      'The first time is 0, but a Bjorken expansion starts at τ > 0. Give a later one, such as 0.2, or use the box geometry.',
    );
  }
  const ratio = times[times.length - 1] / times[0];
  if (ratio > 1e6) {
    throw new InputError(`The last time over the first is ${ratio}. Give at most 1000000.`);
  }
}

/** Refuses settings that no event could be run with. */
export async function loadTheory({ nf, ...others }: TransportSettings): Promise<Theory> {
  // Gluons alone have one record, whether or not they were asked for.
  const settings = { ...others, ...(nf && { nf }) };
  assertConsistent(settings);
  const { warnings = [], ...loaded } = (await KINDS[kindOf(settings)].load?.(settings)) ?? {};
  return { settings, ...loaded, warnings: [...idleSettingWarnings(settings), ...warnings] };
}

export async function createDynamics(theory: Theory): Promise<Dynamics> {
  return { theory, members: await KINDS[kindOf(theory.settings)].create(theory) };
}

/** The settings as a result records them, with the physics that a closure brings. */
export function recordedSettings({ theory, members }: Dynamics): EventSummary['settings'] {
  const { settings, models: [first] = [] } = theory;
  const { model = 'closure', geometry = TRANSPORT_DEFAULTS.geometry } = settings;
  const closure = first && {
    model,
    ...first.physics,
    etaOverS: settings.etaOverS ?? inCellsOf(first.family)?.viscosity(first),
  };
  return { ...settings, ...closure, collisions: members[0].name, geometry };
}
