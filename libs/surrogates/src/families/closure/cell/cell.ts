/** Directions that cover the sphere. If none has z < 0, each stands for its mirror image in z too. */
export interface CellRays {
  /** A ray with x = y = 0 stands for a ring around the z axis, if none has z < 0. */
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  readonly z: ArrayLike<number>;
  /** Each ray's share of the sphere. They add up to 1. */
  readonly share: ArrayLike<number>;
}

/** The plasma at one point, in any frame. */
export interface Cell {
  readonly rays: CellRays;
  /** ∫ pⁿ f dp over `thermalMoments`, as [channel][ray]. A thermal state at rest has T³, T⁴ and T⁵. */
  readonly moments: Float32Array;
}

/** A cell with the rates that collisions give its moments, in the same frame. */
export interface LabelledCell extends Cell {
  readonly lambda: number;
  /** How many times the usual scatterings its label has had. 1 unless given. */
  readonly effort?: number;
  readonly rates: Float32Array;
}
