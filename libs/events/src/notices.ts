// What a user is told of an event's run, before and after it.
import { counted, percent, roughDuration, seldom } from '@ektlab/base';
import { isAtZero, type EventFormat } from '@ektlab/formats';
import type { EvolvedEvent, EvolveEventOptions } from '@ektlab/simulation';
import {
  hasSeveralSlices,
  HYDRO_LIMIT,
  meanOverSlices,
  type Lattice,
  type Resolution,
  type StartMismatch,
} from '@ektlab/transport';

/** Below this share, the cells beyond hydrodynamics are the event's dilute rim. */
const NOTABLE_SHARE = 0.01;
/** Most events have chosen their resolution sooner, and need no word of it. */
const QUIET_MS = 3000;

function resolutionNotice(name: string, resolution: Resolution, { nx, ny, nz }: Lattice): string {
  const { azimuths, rings, polarStep, steps, latticeFrom, addedCells, addedSlices } = resolution;
  const onLattice = latticeFrom === undefined ? '' : ` from ${latticeFrom} fm on`;
  const course = steps > 0 ? `${counted(steps, 'step')}${onLattice}` : 'no collisions';
  const grown = addedCells > 0 ? `, which is ${addedCells} more beyond each edge` : '';
  const longer = addedSlices ? `, which is ${addedSlices} more beyond each end` : '';
  const slices = nz === undefined ? '' : `, and ${counted(nz, 'slice')}${longer}`;
  return (
    `${name}: ${azimuths} azimuths, ${rings > 1 ? `${rings} rings with a polar step of ${polarStep}` : 'one ring'}, ` +
    `and ${course}, on ${nx} × ${ny} cells${grown}${slices}.`
  );
}

export function readingNotices(
  name: string,
  onNotice?: (message: string) => void,
): (fraction: number) => void {
  const tell = seldom(QUIET_MS, onNotice);
  return (fraction) => tell(`${name}: ${Math.floor(100 * fraction)}% is read.`);
}

/** Puts into words what is known before a run starts. A conversion has nothing to tell. */
export function noticesOf(
  name: string,
  times: readonly number[],
  onNotice?: (message: string) => void,
): Pick<EvolveEventOptions, 'onEstimate' | 'onResolution' | 'onTrial'> {
  if (times.length === 1) return {};
  const tell = seldom(QUIET_MS, onNotice);
  return {
    onTrial: (subject) => tell(`${name}: choosing the resolution, now trying ${subject}.`),
    onEstimate: (seconds) => onNotice?.(`${name} will take about ${roughDuration(seconds)}.`),
    onResolution: (resolution, lattice) => onNotice?.(resolutionNotice(name, resolution, lattice)),
  };
}

/** The members share all that comes before the run: reading, the plan and its trials. */
export function errorBarsNotice(members: number): string {
  return `For the error bars, each of ${members} members evolves the whole event. That takes up to ${members} times as long as a run without them.`;
}

export function mismatchNotice(name: string, mismatch: StartMismatch): string {
  const [energy, momentum, stress] = [mismatch.energy, mismatch.momentum, mismatch.stress].map(
    (share) => `${Number((100 * share).toFixed(4))}%`,
  );
  return (
    `${name}: the start differs from the file's tensor by ${energy} of the energy in T^ττ, ` +
    `${momentum} in T^τi and ${stress} in the stresses.`
  );
}

/** What the switch to another equation of state changes at the last time, and which of MUSIC's readers makes that switch. */
export function jumpNotices(result: EvolvedEvent, format?: EventFormat): string[] {
  const { name, times, lattice, observables, handOver } = result;
  if (!handOver?.eos || isAtZero(result, times[times.length - 1])) return [];
  const [entropy, energy, temperature] = ['entropy', 'energy', 'temperature'].map((of) => {
    const jump = observables[`${of}Jump`][times.length - 1];
    return `${jump > 0 ? '+' : ''}${Number((100 * jump).toFixed(2))}%`;
  });
  const isSliced = hasSeveralSlices(lattice);
  const profile = handOver.match === 'energy' ? 9 : 93;
  return [
    `${name}: at ${times.at(-1)} fm${isSliced ? ', in the slice nearest to η = 0,' : ''} the hand-over changes the entropy by ${entropy}, ` +
      `the energy by ${energy} and the mean T by ${temperature}.` +
      (format === 'music' && !isSliced
        ? ` Give MUSIC Initial_profile ${profile} and s_factor 1.`
        : ''),
  ];
}

/** At each time. Hydrodynamics gets every slice, and not only the one at η = 0. */
function sharesBeyondHydro({ observables, profiles }: EvolvedEvent): readonly number[] {
  if (!profiles) return observables.beyondHydro;
  return profiles.energy.map((energies, at) => meanOverSlices(profiles.beyondHydro[at], energies));
}

/**
 * The share beyond hydrodynamics falls while the core thermalises, and rises again as the rim
 * dilutes. So no direction in time is advised, only a time that was seen to be better.
 */
export function handOverWarnings(result: EvolvedEvent): string[] {
  const { times } = result;
  const shares = sharesBeyondHydro(result);
  const last = shares[shares.length - 1];
  if (last < NOTABLE_SHARE) return [];
  const least = Math.min(...shares);
  const better =
    least < 0.9 * last ? ` At ${times[shares.indexOf(least)]} fm it is ${percent(least, 3)}.` : '';
  return [
    `${percent(last, 3)} of the energy is in cells too far from equilibrium for hydrodynamics, and ` +
      `MUSIC may abort there.${better} Add --regulator ${HYDRO_LIMIT} to limit their viscous stress.`,
  ];
}
