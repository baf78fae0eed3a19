// From the settings to the collisions that they call for.
import { InputError } from '@ektlab/base';
import type { EventSummary } from '@ektlab/formats';
import { resolvePhysics, shearViscosity, type Physics } from '@ektlab/kernels';
import { inCellsOf, type Calibration, type Model } from '@ektlab/surrogates';
import {
  noCollisions,
  rtaCollisions,
  solverCollisions,
  startsAtZero,
  TRANSPORT_DEFAULTS,
  type CollisionModel,
  type HandOver,
} from '@ektlab/transport';
import { loadClosures } from './closure.js';
import { loadHandOver } from './hand-over.js';
import { flagOf } from './option.js';
import { assertProbes, hasProbes } from './probes.js';
import type { TransportSettings } from './settings.js';
import { viscosityOf } from './viscosity.js';

type CollisionName = NonNullable<TransportSettings['collisions']>;

/**
 * The settings, with all that has to be read or computed for them. It is plain data that a job
 * carries, since its machine may lack a model's folder.
 */
export interface Theory {
  readonly settings: TransportSettings;
  /** The closure's members that run. */
  readonly models?: readonly Model[];
  /** Their ensemble's, if it has error bars for events and those are asked for. */
  readonly calibration?: Calibration;
  /** The solver's, if it is scaled to another. */
  readonly ownEtaOverS?: number;
  readonly handOver?: HandOver;
  /** A hash of the file that its equation of state was read from. */
  readonly eosDigest?: string;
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
  /** Reads its model, and with that settles some of the settings that were left open. */
  open?(
    settings: TransportSettings,
  ): Promise<Partial<Theory> & { brought?: Partial<TransportSettings> }>;
  /** The slow part, which is done once for a request. */
  load?(settings: TransportSettings): Promise<Partial<Theory>>;
  /** `etaOverS` is the constant to build them for. */
  create(theory: Theory, etaOverS?: number): Promise<CollisionModel[]>;
}

const PHYSICS = ['etaOverS', 'lambda', 'screening', 'interpolation'] as const;

function physicsOf(settings: TransportSettings): Physics & Pick<TransportSettings, 'nf'> {
  return { ...resolvePhysics(settings), nf: settings.nf };
}

const KINDS: Readonly<Record<CollisionName, CollisionKind>> = {
  closure: {
    takes: [...PHYSICS, 'model', 'errorBars'],
    open: loadClosures,
    create: async ({ models = [] }, etaOverS) =>
      models.flatMap((model) => inCellsOf(model.family)?.collisions(model, etaOverS) ?? []),
  },
  solver: {
    takes: [...PHYSICS, 'seed', 'events', 'nodes', 'momenta'],
    async load(settings) {
      if (settings.etaOverS === undefined) return {};
      return { ownEtaOverS: (await shearViscosity(physicsOf(settings))).etaOverS };
    },
    create: async ({ settings, ownEtaOverS }, etaOverS) => [
      await solverCollisions({ ...settings, physics: physicsOf(settings), etaOverS, ownEtaOverS }),
    ],
  },
  rta: {
    takes: ['etaOverS'],
    async create({ settings: { nf } }, etaOverS) {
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
  // Only QCD forms with a squeeze. The others have no P_L at τ = 0.
  const isFlat = startsAtZero(settings) && !settingsTakenBy(settings).includes('lambda');
  if (isFlat) optional.add('squeeze');
  if (hasProbes(settings)) optional.delete('seed');
  const ofProbes =
    settings.probeSamples && !hasProbes(settings)
      ? ['--probe-samples has no effect without --photons or --dileptons.']
      : [];
  return [...optional]
    .filter((name) => settings[name] !== undefined && !settingsTakenBy(settings).includes(name))
    .map(
      (name) =>
        `${flagOf(name)} has no effect with --collisions ${kindOf(settings)}${name === 'squeeze' ? ' from a time of 0' : ''}.`,
    )
    .concat(ofProbes);
}

function assertStartAtZero(settings: TransportSettings): void {
  const { times, latticeFrom, start } = settings;
  if (!startsAtZero(settings)) {
    if (latticeFrom === undefined) return;
    throw new InputError(
      `--lattice-from is ${latticeFrom}, but it is for an expansion that starts at τ = 0. Leave it out${times[0] ? ', or start --times with 0' : ' in a box'}.`,
    );
  }
  if (start === 'thermal') {
    throw new InputError(
      'The first time is 0, but an expanding plasma cannot be thermal then. Leave out --start, give a later time, such as 0.2, or use the box geometry.',
    );
  }
  if (latticeFrom !== undefined && latticeFrom > times[1]) {
    throw new InputError(
      `--lattice-from is ${latticeFrom}, but the lattice must give the result at ${times[1]} fm. Give at most ${times[1]}, or leave it out.`,
    );
  }
}

/** The schema cannot judge these, since a result that is read may yet bring its geometry and quarks. */
function assertConsistent(settings: TransportSettings): void {
  const { times, latticeFrom, geometry, start, squeeze, nf, quarkShare } = settings;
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
  assertStartAtZero(settings);
  if (geometry === 'box') return;
  const ratio = times[times.length - 1] / (times[0] || (latticeFrom ?? times[1]));
  if (ratio > 1e6) {
    throw new InputError(
      `The last time over the first${times[0] ? '' : ' after 0'} is ${ratio}. Give at most 1000000.`,
    );
  }
}

/** Refuses settings that no event could be run with. */
export async function loadTheory(given: TransportSettings): Promise<Theory> {
  const kind = KINDS[kindOf(given)];
  const { brought, warnings = [], ...opened } = (await kind.open?.(given)) ?? {};
  const { nf, ...others } = { ...given, ...brought };
  // Gluons alone have one record, whether or not they were asked for.
  const settings = { ...others, ...(nf && { nf }) };
  assertConsistent(settings);
  assertProbes(settings, kindOf(settings));
  // A bad formula is refused before anything slow.
  viscosityOf(settings);
  const handOver = await loadHandOver(settings);
  return {
    settings,
    ...opened,
    ...(await kind.load?.(given)),
    ...handOver,
    warnings: [...idleSettingWarnings(settings), ...warnings],
  };
}

export async function createDynamics(theory: Theory): Promise<Dynamics> {
  const { etaOverS, paces } = viscosityOf(theory.settings);
  const members = await KINDS[kindOf(theory.settings)].create(theory, etaOverS);
  return {
    theory,
    members: members.map((member) => (paces && member.rate > 0 ? { ...member, paces } : member)),
  };
}

/** The settings as a result records them, with the physics that a closure brings. */
export function recordedSettings({ theory, members }: Dynamics): EventSummary['settings'] {
  const { settings, models: [first] = [], calibration } = theory;
  const { geometry = TRANSPORT_DEFAULTS.geometry } = settings;
  const closure = first && {
    ...first.physics,
    ...(calibration && { errorLevel: calibration.level }),
    etaOverS: settings.etaOverS ?? inCellsOf(first.family)?.viscosity(first),
  };
  return { ...settings, ...closure, collisions: members[0].name, geometry };
}
