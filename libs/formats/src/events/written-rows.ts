// What the texts for KoMPoST and for MUSIC share.
import { rounded } from '@ektlab/base';
import type { Lattice } from '@ektlab/transport';

/** Twelve digits keep a fast flow normalised. C++ streams fail on numbers too small for a double. */
export function written(value: number): string {
  return Math.abs(value) < 1e-200 ? '0' : String(rounded(value, 12));
}

/** MUSIC reads this line by position, and KoMPoST discards it. */
export function gridHeader({ nx, ny, nz = 1, dx, dy, dz = 0 }: Lattice, time: number): string {
  const [stepX, stepY, stepEta] = [dx, dy, dz].map(written);
  return `# tau_in_fm ${time} etamax= ${nz} xmax= ${nx} ymax= ${ny} deta= ${stepEta} dx= ${stepX} dy= ${stepY}`;
}
