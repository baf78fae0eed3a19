// The loops of assembly/surrogate, and the memory that they work in. Every array is passed as its
// address there. A state is f64 as [shell][ray]; a network's rows are f32 as [ray][column].
import { instantiate, type SimdModule } from '@ektlab/base';

/** assembly/surrogate says what each takes. */
type Loops = Record<EncodingLoop | ConstraintLoop, (...parameters: number[]) => void>;
type EncodingLoop = 'gatherRays' | 'scatterRays' | 'multiply' | 'moveBand';
type ConstraintLoop = 'limitRate' | 'entropicDeviation' | 'sumAlongRays' | 'correctRate';

/** The loops, and memory for their arrays that lasts until the next `openScratch`. */
export interface Scratch {
  readonly loops: Loops;
  /** The address of room for an array, which holds whatever was there before. */
  reserve(bytes: number): number;
  /** Copies `values` in, and gives their address. */
  put(values: ArrayBufferView): number;
  /** Views of the memory. A later `reserve` or `put` may grow it, which empties them. */
  floats(address: number, length: number): Float32Array;
  doubles(address: number, length: number): Float64Array;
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
