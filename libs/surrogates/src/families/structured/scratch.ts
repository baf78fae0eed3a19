// The loops of assembly/surrogate, and the memory that they work in. Every array is passed as its
// address there. A state is f64 as [p][ray]; a network's rows are f32 as [ray][column].
import { instantiate, type SimdModule } from '@ektlab/base';

/** A byte offset into the module's memory. */
type Address = number;

/** Between states and a network's rows, through the stencils of radial-stencil.ts. */
interface RayLoops {
  /** Fills `count` of the `columns` of each row with `gain` times the interpolated state. */
  gatherRays(
    stencils: Address,
    choice: Address,
    state: Address,
    rows: Address,
    rays: number,
    count: number,
    columns: number,
    gain: number,
  ): void;
  /** Fills the `count` momenta of the state with `gain` times the interpolated rows. */
  scatterRays(
    stencils: Address,
    choice: Address,
    rows: Address,
    state: Address,
    rays: number,
    count: number,
    columns: number,
    gain: number,
  ): void;
}

/** For angular-bands.ts. */
interface BandLoops {
  /** C = A B, where A is rows × inner, and B and C have `columns`, a multiple of 16. */
  multiply(a: Address, b: Address, c: Address, rows: number, inner: number, columns: number): void;
  /** Takes `band` out of `remainder`, and writes it times `scale` to rows of `width` at `channel`. */
  moveBand(
    band: Address,
    remainder: Address,
    scale: Address,
    channel: Address,
    rows: number,
    count: number,
    columns: number,
    width: number,
  ): void;
}

/** For constraints.ts, in the order of their use. */
interface ConstraintLoops {
  /** Raises each rate to at least −(flat + soft/p) f. */
  limitLoss(
    rate: Address,
    f: Address,
    p: Address,
    momenta: number,
    rays: number,
    flat: number,
    soft: number,
  ): void;
  /** χ = ξ − ξ_eq, with f taken to be at least `floor`. */
  entropicDeviation(f: Address, thermal: Address, chi: Address, size: number, floor: number): void;
  /** Writes the sums that the correction needs, as [sum][ray]. */
  sumAlongRays(
    rate: Address,
    f: Address,
    chi: Address,
    p: Address,
    volume: Address,
    sums: Address,
    momenta: number,
    rays: number,
  ): void;
  /** Adds f(1+f) (alpha χ − constant − slope p) to the rate, with a slope for each ray. */
  correctRate(
    rate: Address,
    f: Address,
    chi: Address,
    p: Address,
    slope: Address,
    momenta: number,
    rays: number,
    alpha: number,
    constant: number,
  ): void;
}

type Loops = RayLoops & BandLoops & ConstraintLoops;

/** The loops, and memory for their arrays that lasts until the next `openScratch`. */
export interface Scratch {
  readonly loops: Loops;
  /** Room for an array, which holds whatever was there before. */
  reserve(bytes: number): Address;
  /** Copies `values` in. */
  put(values: ArrayBufferView): Address;
  /** Views of the memory. A later `reserve` or `put` may grow it, which empties them. */
  floats(address: Address, length: number): Float32Array;
  doubles(address: Address, length: number): Float64Array;
}

/** A few dozen arrays on the largest grid. */
const MOST_BYTES = 2 ** 30;

/** All surrogates of a thread share one instance, so an ensemble needs no more memory than a member. */
let shared: SimdModule<Loops> | undefined;

/** Frees the memory for one piece of work, which must not await anything while it uses it. */
export function openScratch(): Scratch {
  const simd = (shared ??= instantiate<Loops>('surrogate', MOST_BYTES));
  simd.freeAll();
  return {
    loops: simd.exports,
    reserve: simd.allocate,
    put({ buffer, byteOffset, byteLength }) {
      const address = simd.allocate(byteLength);
      new Uint8Array(simd.buffer()).set(new Uint8Array(buffer, byteOffset, byteLength), address);
      return address;
    },
    floats: (address, length) => new Float32Array(simd.buffer(), address, length),
    doubles: (address, length) => new Float64Array(simd.buffer(), address, length),
  };
}
