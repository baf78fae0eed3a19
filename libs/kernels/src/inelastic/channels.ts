import { GLUON, QUARK, type Plasma, type Species } from '@ektlab/grids';

/** A parent a at p that gives b at k = zp, and c at p − k. */
export interface Channel {
  /** a, b and c. */
  readonly legs: readonly [Species, Species, Species];
  /** P(z), summed over the daughters' spins, colours and flavours. */
  splittingFunction(z: number, nf: number): number;
  /** The factors of D(r), D(zr) and D((1 − z)r) in the potential, in units of C_A/2. */
  readonly colours: readonly [number, number, number];
  /** Whether the daughters are the same particle, so that z > ½ repeats z < ½. */
  readonly identical?: boolean;
}

export const CHANNELS = {
  'g>gg': {
    legs: [GLUON, GLUON, GLUON],
    splittingFunction: (z) => (6 * (1 - z + z * z) ** 2) / (z * (1 - z)),
    colours: [1, 1, 1],
    identical: true,
  },
  'q>gq': {
    legs: [QUARK, GLUON, QUARK],
    splittingFunction: (z) => ((4 / 3) * (1 + (1 - z) * (1 - z))) / z,
    colours: [1, -1 / 9, 1],
  },
  'g>qq': {
    legs: [GLUON, QUARK, QUARK],
    splittingFunction: (z, nf) => (nf / 2) * (z * z + (1 - z) * (1 - z)),
    colours: [-1 / 9, 1, 1],
  },
} satisfies Record<string, Channel>;

/** Whether the rate is the same at z and at 1 − z. */
export function isSymmetric({ legs }: Channel): boolean {
  return legs[1].name === legs[2].name;
}

export function hasQuarks({ legs }: Channel): boolean {
  return legs.some(({ name }) => name === QUARK.name);
}

/** M² = [(1 − z) m_b² + z m_c² − z(1 − z) m_a²]/m_D², for `massRatio` = m_q²/m_D². A leg without colour has no mass. */
export function effectiveMass2({ legs }: Channel, z: number, massRatio: number): number {
  const mass2 = ({ name, casimir }: Species): number =>
    name === QUARK.name ? massRatio : casimir ? 1 / 2 : 0;
  return (1 - z) * mass2(legs[1]) + z * mass2(legs[2]) - z * (1 - z) * mass2(legs[0]);
}

/** The part of a channel in which one given daughter is the softer. */
export interface Branching {
  readonly channel: Channel;
  /** The places of the three species in the plasma. */
  readonly parent: number;
  readonly soft: number;
  readonly hard: number;
  /** Whether the softer daughter is the channel's c, so that z > ½. */
  readonly isSwapped: boolean;
  /** 2 if it stands for both halves of a symmetric channel, else 1. */
  readonly halves: number;
}

/** All the ways to split in this plasma. */
export function branchingsOf({ species }: Plasma): Branching[] {
  return Object.values<Channel>(CHANNELS).flatMap((channel) => {
    const places = channel.legs.map((leg) => species.findIndex(({ name }) => name === leg.name));
    if (places.includes(-1)) return [];
    const [parent, b, c] = places;
    const lower = { channel, parent, soft: b, hard: c, isSwapped: false, halves: 1 };
    if (isSymmetric(channel)) return [{ ...lower, halves: channel.identical ? 1 : 2 }];
    return [lower, { ...lower, soft: c, hard: b, isSwapped: true }];
  });
}
