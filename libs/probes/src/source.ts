import type { Rays } from '@ektlab/transport';

/** Three values for each species: `perMoment[channel]` × ∫ pⁿ f dp, for n = 2, 3 and 4. */
export interface MomentContent {
  readonly kind: 'moments';
  readonly perMoment: readonly number[];
}

/** For each species, `perOccupancy` × f at each node. The nodes of two rays differ by a factor. */
export interface NodeContent {
  readonly kind: 'nodes';
  /** As [node][ray]. */
  readonly p: Float64Array;
  /** As [species][node][ray]. */
  readonly perOccupancy: readonly Float64Array[];
}

/** Slices along the beam, by their η. */
interface Slices {
  readonly first: number;
  readonly step: number;
  readonly count: number;
}

/** The whole plasma at one moment. */
export interface Source {
  readonly rays: Rays;
  /** Set if all the rays of a ring hold the same. */
  readonly isAxial?: boolean;
  /** What a ray's channels mean. */
  readonly content: MomentContent | NodeContent;
  /** The number of cells in the transverse plane. */
  readonly places: number;
  /** With these, only probes of y = 0 count. Without them, those of any rapidity in the cell do. */
  readonly slices?: Slices;
  /** A cell's values as [channel][ray], unless it is empty. They need only last until the next call. */
  read(place: number, slice: number): ArrayLike<number> | undefined;
  /** The factor on a cell's rate, in the units of the momenta. Under expansion it is τ Δτ Δx Δy. */
  readonly volume: number;
  /** A further factor for each cell. A cell with 0 is not read. */
  weightOf?(place: number, slice: number): number;
  /** If it is known: the most that this moment can be of the next yield to be reported. It spares samples. */
  readonly mostShare?: number;
}
