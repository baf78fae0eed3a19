import { createRandom, InputError } from '@ektlab/base';
import { z } from 'zod';
import { ACTIVATIONS } from './activations.js';

const MAX_LAYERS = 16;
const MAX_WIDTH = 8192;
const MAX_WEIGHTS = 100_000_000;

export const hiddenSchema = z.array(z.int().min(1).max(MAX_WIDTH)).max(MAX_LAYERS);

export const networkSpecSchema = z.strictObject({
  inputs: z.int().min(1),
  outputs: z.int().min(1),
  /** The width of each hidden layer. */
  hidden: hiddenSchema.readonly(),
  activation: z.enum(ACTIVATIONS),
  /** Adds a linear map from the inputs straight to the outputs. */
  linearSkip: z.boolean(),
  /** Gives g(x) − g(0), which is exactly zero at x = 0. */
  anchored: z.boolean(),
  /** A second network, which tunes this one for a whole group of rows. Only the closure has one. */
  context: z
    .strictObject({
      inputs: z.int().min(1),
      hidden: hiddenSchema.readonly(),
      outputs: z.int().min(0),
    })
    .optional(),
});

/** A dense network g from `inputs` numbers to `outputs` numbers. */
export type NetworkSpec = Readonly<z.output<typeof networkSpecSchema>>;

/** A network's shape and weights, as plain data. */
export interface Network {
  readonly spec: NetworkSpec;
  /** Layer by layer the matrix, [inputs][outputs], and the bias; then the skip, and the context. */
  readonly weights: Float32Array;
}

/** One matrix or bias, and its place in `Network.weights`. A bias has one row. */
export interface Block {
  readonly name: string;
  readonly kind: 'matrix' | 'bias' | 'skip';
  readonly shape: [number, number];
  readonly start: number;
  readonly end: number;
}

/**
 * The network of a context. Its outputs are added to the biases of the first layer, are added to 1
 * as factors on the last hidden layer, and then come `context.outputs` more for the caller.
 */
export function contextSpec({ context, hidden, ...spec }: NetworkSpec): NetworkSpec | undefined {
  if (!context) return undefined;
  const outputs = (hidden[0] ?? spec.outputs) + (hidden.at(-1) ?? 0) + context.outputs;
  return { ...context, outputs, activation: spec.activation, linearSkip: false, anchored: false };
}

/** What the names of a context's blocks begin with. */
export const IN_CONTEXT = 'context_';

export function blocksOf(spec: NetworkSpec): Block[] {
  const widths = [spec.inputs, ...spec.hidden, spec.outputs];
  const blocks: Block[] = [];

  function append(kind: Block['kind'], name: string, rows: number, columns: number): void {
    const start = blocks.at(-1)?.end ?? 0;
    blocks.push({ name, kind, shape: [rows, columns], start, end: start + rows * columns });
  }

  for (let layer = 0; layer <= spec.hidden.length; layer++) {
    append('matrix', `matrix${layer}`, widths[layer], widths[layer + 1]);
    // Anchoring would cancel the last bias.
    if (layer < spec.hidden.length || !spec.anchored) {
      append('bias', `bias${layer}`, 1, widths[layer + 1]);
    }
  }
  if (spec.linearSkip) append('skip', 'skip', spec.inputs, spec.outputs);
  const context = contextSpec(spec);
  for (const { kind, name, shape } of context ? blocksOf(context) : []) {
    append(kind, IN_CONTEXT + name, ...shape);
  }
  return blocks;
}

/** A matrix with the bias that follows it as one more row, for a network with no skip that is not anchored. */
export interface Layer {
  readonly start: number;
  readonly rows: number;
  readonly columns: number;
}

export function layersOf(spec: NetworkSpec): Layer[] {
  return blocksOf(spec)
    .filter(({ kind }) => kind === 'matrix')
    .map(({ start, shape: [inputs, columns] }) => ({ start, rows: inputs + 1, columns }));
}

export function shapesOf(blocks: readonly Block[]): Record<string, Block['shape']> {
  return Object.fromEntries(blocks.map(({ name, shape }) => [name, shape]));
}

/** Views of the weights, so they follow every change. */
export function weightsByBlock({ spec, weights }: Network): Record<string, Float32Array> {
  return Object.fromEntries(
    blocksOf(spec).map(({ name, start, end }) => [name, weights.subarray(start, end)]),
  );
}

/** The number of weights, biases included, before any pruning. */
export function weightCount(spec: NetworkSpec): number {
  return blocksOf(spec).reduce((count, { start, end }) => count + end - start, 0);
}

/** The number of weights that pruning has left. */
export function nonzeroCount(weights: ArrayLike<number>): number {
  let count = 0;
  for (let index = 0; index < weights.length; index++) count += Number(weights[index] !== 0);
  return count;
}

export function allFinite(values: Float32Array): boolean {
  // Four sums, so that one addition need not wait for the last.
  let [a, b, c, d] = [0, 0, 0, 0];
  let index = 0;
  for (; index + 3 < values.length; index += 4) {
    a += values[index];
    b += values[index + 1];
    c += values[index + 2];
    d += values[index + 3];
  }
  for (; index < values.length; index++) a += values[index];
  return Number.isFinite(a + b + c + d);
}

export function describeSpec(spec: NetworkSpec): string {
  const widths = [spec.inputs, ...spec.hidden, spec.outputs].join('→');
  return spec.linearSkip ? `${widths} with a linear skip` : widths;
}

/** Refuses a network that is malformed or too large, before anything is allocated for it. */
export function assertNetworkSpec(spec: NetworkSpec): void {
  const { error } = networkSpecSchema.safeParse(spec);
  if (error) {
    const [{ path, message }] = error.issues;
    throw new InputError(
      `The network ${describeSpec(spec)} has a bad ${path[0]?.toString() ?? 'field'}. ${message}.`,
    );
  }
  const count = weightCount(spec);
  if (count > MAX_WEIGHTS) {
    throw new InputError(
      `The network ${describeSpec(spec)} has ${count} weights, and the limit is ${MAX_WEIGHTS}. ` +
        'Use narrower layers or a smaller grid.',
    );
  }
}

export function assertNetwork({ spec, weights }: Network): void {
  assertNetworkSpec(spec);
  if (weights.length !== weightCount(spec)) {
    throw new InputError(
      `The network ${describeSpec(spec)} needs ${weightCount(spec)} weights, not ${weights.length}.`,
    );
  }
}

/** Weights and biases uniform in ±1/√inputs, as in PyTorch. The skip starts at zero. */
export function initialNetwork(spec: NetworkSpec, seed: number): Network {
  assertNetworkSpec(spec);
  const random = createRandom(seed, 'weights');
  const weights = new Float32Array(weightCount(spec));
  let bound = 0;
  for (const { kind, shape, start, end } of blocksOf(spec)) {
    if (kind === 'skip') continue;
    if (kind === 'matrix') bound = 1 / Math.sqrt(shape[0]);
    for (let index = start; index < end; index++) weights[index] = random.uniform(-bound, bound);
  }
  return { spec, weights };
}
