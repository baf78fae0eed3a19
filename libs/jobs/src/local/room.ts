// The cores and the memory of this machine, as its jobs share them.
import { usableMemory } from '@ektlab/base';

/** The rest is for the coordinator and the system. */
const USABLE_SHARE = 0.8;
/** Shares that add up to 1 may pass it by rounding. */
const WHOLE = 1 + 1e-9;

let memory: number | undefined;

/** How many jobs of this size fit side by side. One is always tried. */
export function jobsThatFit(bytes: number): number {
  return Math.max(1, Math.floor((USABLE_SHARE * (memory ??= usableMemory())) / bytes));
}

interface Turn {
  readonly cores: number;
  readonly granted: Promise<void>;
  /** A turn that has not come yet is passed on when it does. */
  release(): void;
}

/** Gives turns, first come, first served. A job takes a core's share of the machine, or its memory's. */
export function createRoom(workers: number): (bytes?: number) => Turn {
  const waiting: { share: number; go(): void }[] = [];
  let taken = 0;

  function admit(): void {
    while (waiting.length > 0 && taken + waiting[0].share <= WHOLE) {
      taken += waiting[0].share;
      waiting.shift()?.go();
    }
  }

  return (bytes = 0) => {
    const alike = Math.min(workers, jobsThatFit(bytes));
    const share = 1 / alike;
    const granted = new Promise<void>((go) => waiting.push({ share, go }));
    admit();
    return {
      cores: Math.floor(workers / alike),
      granted,
      release: () => void granted.then(() => (taken -= share)).then(admit),
    };
  };
}
