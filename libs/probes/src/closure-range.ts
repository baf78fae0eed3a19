// Three moments say little of a spectrum's soft end and far tail. The theory has no scale of its
// own, so where those begin goes with the plasma's first temperature. docs/trust.md has the errors.
import { InputError, rounded } from '@ektlab/base';
import type { ProbeSettings } from './settings.js';

type Probe = 'photons' | 'dileptons';

/** In units of that temperature. */
const LIMITS: Record<Probe, readonly number[]> = { photons: [0.3, 9.5], dileptons: [1.2, 10.5] };

/** The least and the greatest momentum or mass that a closure serves, as a message gives them. */
export function closureRange(probe: Probe, temperature: number): number[] {
  return LIMITS[probe].map((limit) => rounded(limit * temperature, 2));
}

interface RangeWords {
  /** Follows each number, as ` GeV` does. */
  readonly unit: string;
  /** How to get the solver. */
  readonly remedy: string;
}

export function assertInClosureRange(
  request: Pick<ProbeSettings, Probe>,
  temperature: number,
  { unit, remedy }: RangeWords,
): void {
  for (const probe of ['photons', 'dileptons'] as const) {
    const [least, most] = closureRange(probe, temperature);
    const beyond = request[probe]?.find((size) => size < least || size > most);
    if (beyond === undefined) continue;
    throw new InputError(
      `--${probe} has ${beyond}${unit}, but for this plasma, with a first temperature of ${rounded(temperature, 3)}${unit}, ` +
        `the closure gives ${probe} only from ${least} to ${most}${unit}. Stay in that range, or ${remedy}.`,
    );
  }
}
