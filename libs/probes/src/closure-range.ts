// Three moments say little of a spectrum's soft end and far tail. The theory has no scale of its
// own, so where those begin goes with the plasma's first momenta. docs/trust.md has the errors.
import { rounded } from '@ektlab/base';
import type { ProbeSettings } from './settings.js';

type Probe = 'photons' | 'dileptons';

/** In units of the hardness, which is the first state's ⟨p²⟩/⟨p⟩. */
const LIMITS = { photons: [0.05, 1.5], dileptons: [0.27, 2] };

/** The least and the greatest momentum or mass that a closure serves, as a message gives them. */
export function closureRange(probe: Probe, hardness: number): number[] {
  return LIMITS[probe].map((limit) => rounded(limit * hardness, 2));
}

/** For each probe that is asked for outside that range, the first such value. */
export function beyondClosure(
  request: Pick<ProbeSettings, Probe>,
  hardness: number,
): { probe: Probe; size: number; least: number; most: number }[] {
  return (['photons', 'dileptons'] as const).flatMap((probe) => {
    const [least, most] = closureRange(probe, hardness);
    const size = request[probe]?.find((each) => each < least || each > most);
    return size === undefined ? [] : { probe, size, least, most };
  });
}
