// What the host has written into memory.

/** The layout of `Reaction` in reactions.ts. */
@unmanaged
export class Reaction {
  soft: u32;
  node: u32;
  below: u32;
  fraction: f32;
  parentOnNode: f32;
  nodeShare: f32;
  belowShare: f32;
  aboveShare: f32;
}

/** Sizes and addresses, which the host writes once at the start of memory. */
@unmanaged
export class Layout {
  momenta: u32;
  rays: u32;
  reactionCount: u32;
  entropic: u32;
  p: u32;
  radialVolume: u32;
  reactions: u32;
  weights: u32;
  input: u32;
  output: u32;
  block: u32;
}

// @inline
export function layout(): Layout {
  return changetype<Layout>(0);
}

// @inline
export function reactionAt(index: u32): Reaction {
  return changetype<Reaction>(layout().reactions + index * offsetof<Reaction>());
}
