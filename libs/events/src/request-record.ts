import { VERSION } from '@ektlab/base';
import type { NamedEvent } from '@ektlab/formats';
import type { CheckedSettings } from '@ektlab/simulation';
import { fingerprintOf, revisionsOf } from '@ektlab/workspace';
import type { Destination } from './destination.js';

/** What the events of one batch share: ektlab's version and all that decides how they evolve. */
export function settingsFingerprint({ identity }: CheckedSettings): string {
  return fingerprintOf({ VERSION, revisions: revisionsOf(['solver', 'transport']), identity });
}

/**
 * What names an event's result, in its file and in the journal: SETTINGS-EVENT-FORMAT. Where the
 * event came from is left out, so that a batch resumes after its folder has moved.
 */
export function requestOf(
  { checked, destination }: { checked: CheckedSettings; destination?: Destination },
  { name, header, lattice, energy, tensor }: NamedEvent,
): string {
  const event = fingerprintOf({ name, header, lattice, energy, tensor });
  return [settingsFingerprint(checked), event, destination?.format ?? 'none'].join('-');
}

export function partsOf(request: string): { settings: string; event: string } {
  const [settings, event] = request.split('-');
  return { settings, event };
}
