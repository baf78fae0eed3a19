// The weights and Adam's moments live in WebAssembly memory. Engines read the weights from there,
// and one fused pass updates them in place.
import { instantiate } from '@ektlab/base';
import type { Block, Network } from '../network/network.js';

const BETA1 = 0.9;
const BETA2 = 0.999;
const EPSILON = 1e-8;
/** Smaller weights and moments become zero. The square of this is still a normal float32. */
const TINY = 1e-18;
/** Gradients are copied in by pieces of this many floats, which stay in the cache. */
const PIECE = 8192;
/** The kernel reads one vector past the end of each array. */
const PADDING = 4;

/** Moves the weights of a block that `gradient` is for, which start `offset` weights into it. */
type Move = (block: Block, gradient: Float32Array, offset?: number) => void;

export interface Adam {
  /** The network, whose weights change with each step. */
  readonly network: Network;
  /** The weights, the first moments and the second moments, one after another. */
  readonly state: Float32Array;
  /** Starts step number `step`, counted from 1. Each weight is then to be moved once. */
  beginStep(step: number, learningRate: number): Move;
}

/** In the blocks that `masked` names, zeros stay zero. */
export function createAdam(
  { spec, weights }: Network,
  options: { weightDecay: number; masked: readonly string[] },
): Adam {
  const simd = instantiate<{ adam(...parameters: number[]): void }>('adam', 3 * weights.byteLength);
  const { adam } = simd.exports;
  const size = weights.length;
  const stride = size + PADDING;
  simd.allocate(4 * (PIECE + 3 * stride));
  const piece = new Float32Array(simd.buffer(), 0, PIECE);
  const state = new Float32Array(simd.buffer(), piece.byteLength, 3 * stride);
  state.set(weights);

  function beginStep(step: number, learningRate: number): Move {
    const correction = Math.sqrt(1 - BETA2 ** step);
    const rate = (learningRate * correction) / (1 - BETA1 ** step);
    const epsilon = EPSILON * correction;
    return ({ name, kind, start }, gradient, offset = 0) => {
      const shrink = kind === 'bias' ? 1 : 1 - learningRate * options.weightDecay;
      const holdZeros = Number(options.masked.includes(name));
      const factors = [rate, BETA1, BETA2, epsilon, shrink, TINY, holdZeros];
      for (let at = 0; at < gradient.length; at += PIECE) {
        const part = gradient.subarray(at, at + PIECE);
        piece.set(part);
        const w = state.byteOffset + 4 * (start + offset + at);
        adam(w, w + 4 * stride, w + 8 * stride, piece.byteOffset, part.length, ...factors);
      }
    };
  }

  return { network: { spec, weights: state.subarray(0, size) }, state, beginStep };
}
