// What the host has written into memory.

/** As `packReactions` in reactions.ts writes it. The three places are shells. */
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
  /** The momenta of each species in turn. */
  shells: u32;
  rays: u32;
  reactionCount: u32;
  /** So many of the first reactions have no fermion. */
  bosonicCount: u32;
  entropic: u32;
  p: u32;
  volume: u32;
  signs: u32;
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

/** The ± of 1 ± f. The signs of a reaction's three legs multiply to +1. */
// @inline
export function signOf(shell: u32): f32 {
  return load<f32>(layout().signs + shell * 4);
}

// @inline
export function reactionAt(index: u32): Reaction {
  return changetype<Reaction>(layout().reactions + index * offsetof<Reaction>());
}
