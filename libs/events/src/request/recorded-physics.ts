// A result of ektlab records its physics, and a run that goes on from it keeps that unless told otherwise.
import { InputError, isInputError } from '@ektlab/base';
import { parseOptions } from '@ektlab/base/parse';
import type { ListedEvent } from '@ektlab/formats';
import {
  closureSettings,
  flagOf,
  hasProbes,
  settingsSchema,
  settingsTakenBy,
  type TransportSettings,
} from '@ektlab/simulation';
import { closureFor } from '@ektlab/surrogates';
import { DEFAULT_FORMAT, type ParsedRequest, type TransportListeners } from './schema.js';

type Physics = Partial<TransportSettings>;
type Name = keyof Physics;

const KERNEL = ['model', 'lambda', 'screening', 'interpolation'] as const;

const HAND_OVER = ['eos', 'match', 'regulator'] as const;

const recordedSchema = settingsSchema.partial();

function pick(settings: Physics, names: readonly Name[]): Physics {
  const given = names.filter((name) => settings[name] !== undefined);
  return Object.fromEntries(given.map((name) => [name, settings[name]]));
}

/** As much of the recorded model and λ as goes with the settings that have changed. */
async function closureToKeep(given: TransportSettings, recorded: Physics): Promise<Physics> {
  const nf = given.nf ?? recorded.nf;
  for (const names of [['model', 'lambda'], ['lambda'], ['model']] as const) {
    const kept = pick(recorded, names);
    try {
      await closureSettings({ ...kept, ...given, nf });
      return kept;
    } catch (error) {
      if (!isInputError(error)) throw error;
    }
  }
  return {};
}

/** Free streaming is a stage before collisions, and is not kept. */
async function collisionsToKeep(given: TransportSettings, recorded: Physics): Promise<Physics> {
  if (given.times.length === 1 || (recorded.collisions ?? 'none') === 'none') return {};
  const collisions = given.collisions ?? (given.model ? 'closure' : recorded.collisions);
  // One ensemble may go by several names.
  const { model } =
    collisions === 'closure' && given.model
      ? await closureSettings({ ...given, nf: given.nf ?? recorded.nf })
      : given;
  const asked = { ...given, model };
  const differs = (name: Name): boolean =>
    asked[name] !== undefined && asked[name] !== (recorded[name] ?? 0);
  // Another kernel brings its own η/s.
  if (collisions === 'closure' && [...KERNEL, 'nf' as const].some(differs))
    return { collisions, ...(await closureToKeep(given, recorded)) };
  if (KERNEL.some(differs)) return { collisions };
  const taken = settingsTakenBy({ ...given, collisions });
  const names = [...KERNEL, 'etaOverS' as const].filter((name) => taken.includes(name));
  return { collisions, ...pick(recorded, names) };
}

async function physicsToKeep(
  given: TransportSettings,
  { name, settings }: ListedEvent,
): Promise<Physics> {
  const recorded = settings as Physics;
  const all = {
    geometry: recorded.geometry === 'box' ? recorded.geometry : undefined,
    periodic: recorded.periodic || undefined,
    nf: recorded.nf,
    ...(await collisionsToKeep(given, recorded)),
  };
  // The pretrained closure is the default, and its name might lead to a folder of the user's.
  if (all.model === closureFor(all.nf)) all.model = undefined;
  const open = (Object.keys(all) as Name[]).filter((each) => given[each] === undefined);
  const kept = pick(all, open);
  // A file may have been edited.
  parseOptions(name, recordedSchema, kept);
  return kept;
}

function describe(physics: Physics): string {
  const options = Object.entries(physics).map(([name, value]) =>
    value === true ? flagOf(name) : `${flagOf(name)} ${value}`,
  );
  return options.join(' ') || 'the defaults';
}

/** A file for hydrodynamics would else differ in silence from the fluid in the result that it came from. */
function droppedHandOver(request: ParsedRequest, { name, settings }: ListedEvent): string[] {
  if ((request.format ?? DEFAULT_FORMAT) === 'h5') return [];
  const open = HAND_OVER.filter((each) => request[each] === undefined);
  const dropped = pick(settings as Physics, open);
  if (Object.keys(dropped).length === 0) return [];
  return [
    `${name} was handed over with ${describe(dropped)}, which a new run does not keep. Add that to get the same hand-over.`,
  ];
}

/** A start from T^μν alone would change the yields by tens of percent. */
function assertNoSpectraLost(given: TransportSettings, events: readonly ListedEvent[]): void {
  const evolved = events.find(({ settings }) =>
    ['closure', 'solver'].includes(settings?.collisions ?? ''),
  );
  if (!evolved || !hasProbes(given)) return;
  throw new InputError(
    `${evolved.name} is a result, which holds T^μν but not the spectra that photons and dileptons need. ` +
      'Run the first input again, with all the times in --times.',
  );
}

/** The request's settings. What they leave open is taken from the events' files, which must agree on it. */
export async function settingsOf(
  request: ParsedRequest,
  events: readonly ListedEvent[],
  { onNotice, onWarning }: TransportListeners,
): Promise<TransportSettings> {
  const given = { ...pick(request, settingsSchema.keyof().options), times: request.times };
  assertNoSpectraLost(given, events);
  const [first, ...others] = events.filter(({ settings }) => settings);
  const kept = first ? await physicsToKeep(given, first) : {};
  for (const other of others) {
    const own = describe(await physicsToKeep(given, other));
    if (own === describe(kept)) continue;
    throw new InputError(
      `${first.name} was made with ${describe(kept)}, but ${other.name} with ${own}. ` +
        'Give the options that differ, or run them apart.',
    );
  }
  if (Object.keys(kept).length > 0) onNotice?.(`Going on with ${describe(kept)}, as recorded.`);
  for (const warning of first ? droppedHandOver(request, first) : []) onWarning?.(warning);
  return { ...given, ...kept };
}
