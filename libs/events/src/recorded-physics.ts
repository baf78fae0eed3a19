// A result of ektlab records its physics, and a run that goes on from it keeps that unless told otherwise.
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '@ektlab/base';
import type { ListedEvent } from '@ektlab/formats';
import { flagOf, settingsTakenBy, type TransportSettings } from '@ektlab/simulation';

type Physics = Partial<TransportSettings>;

const KERNEL = ['model', 'lambda', 'screening', 'interpolation'] as const;
const THEORY = [...KERNEL, 'etaOverS'] as const;

/** Free streaming is a stage before collisions, and is not kept. */
function collisionsToKeep(given: TransportSettings, recorded: Physics): Physics {
  if (given.times.length === 1 || (recorded.collisions ?? 'none') === 'none') return {};
  const collisions = given.collisions ?? (given.model ? 'closure' : recorded.collisions);
  // Another kernel brings its own η/s.
  if (KERNEL.some((name) => given[name] !== undefined && given[name] !== recorded[name]))
    return { collisions };
  const taken = settingsTakenBy({ ...given, collisions });
  const kept = THEORY.filter((name) => taken.includes(name)).map((name) => [name, recorded[name]]);
  return { collisions, ...Object.fromEntries(kept) };
}

function physicsToKeep(given: TransportSettings, recorded: Physics = {}): Physics {
  const all = {
    geometry: recorded.geometry === 'box' ? 'box' : undefined,
    periodic: recorded.periodic || undefined,
    ...collisionsToKeep(given, recorded),
  };
  const isOpen = (name: string): boolean => given[name as keyof Physics] === undefined;
  return Object.fromEntries(
    Object.entries(all).filter(([name, value]) => value !== undefined && isOpen(name)),
  );
}

function describe(physics: Physics): string {
  const options = Object.entries(physics).map(([name, value]) =>
    value === true ? flagOf(name) : `${flagOf(name)} ${value}`,
  );
  return options.join(' ') || 'the defaults';
}

/** The settings with what they leave open taken from the events' files, which must agree on it. */
export function withRecordedPhysics(
  given: TransportSettings,
  events: readonly ListedEvent[],
  onNotice?: (message: string) => void,
): TransportSettings {
  const results = events.filter(({ settings }) => settings);
  const each = results.map(({ settings }) => physicsToKeep(given, settings as Physics));
  const [kept = {}] = each;
  const other = each.findIndex((physics) => !isDeepStrictEqual(physics, kept));
  if (other >= 0) {
    throw new InputError(
      `${results[0].name} was made with ${describe(kept)}, but ${results[other].name} with ` +
        `${describe(each[other])}. Give the options that differ, or run them apart.`,
    );
  }
  if (Object.keys(kept).length > 0) onNotice?.(`Going on with ${describe(kept)}, as recorded.`);
  return { ...given, ...kept };
}
