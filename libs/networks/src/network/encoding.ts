// The payload is deflated. It holds one bit for each weight, set if the weight is not zero, and then
// the weights that are not zero, as planes of their first bytes, second bytes and so on: the
// planes that hold signs and exponents compress well. An attachment follows it, as plain float32.
import { constants, deflateRawSync, inflateRawSync } from 'node:zlib';
import { InputError } from '@ektlab/base';
import { parseOptions } from '@ektlab/base/parse';
import { z } from 'zod';
import { bytesOf } from '../arrays.js';
import { badFile, seal, unseal, type Format } from './envelope.js';
import {
  assertNetwork,
  assertNetworkSpec,
  blocksOf,
  describeSpec,
  allFinite,
  networkSpecSchema,
  nonzeroCount,
  weightCount,
  type Network,
  type NetworkSpec,
} from './network.js';

const headerSchema = z.object({
  spec: networkSpecSchema,
  /** With 16 bits, a weight is an integer times the unit of its block. */
  units: z.array(z.number()).optional(),
  metadata: z.unknown().optional(),
  attachmentBytes: z.int().min(0).multipleOf(4).optional(),
});

const NETWORK_FORMAT: Format<z.output<typeof headerSchema>> = {
  magic: 'EKTN',
  version: 1,
  header: headerSchema,
  noun: 'model file',
  remedy: 'Copy it again from its source, or train the model again.',
};

const encodingOptions = z.strictObject({
  /** 32 is exact. 16 rounds each weight by at most 1/65,534 of the largest in its matrix or bias. */
  bits: z.literal([32, 16]).default(32),
  /** Any JSON, stored under the same checksum. */
  metadata: z.unknown().optional(),
  /** Numbers that are too many for JSON, stored exactly and under the same checksum. */
  attachment: z
    .custom<Float32Array>((value) => value instanceof Float32Array, 'Give a Float32Array')
    .optional(),
});

type Values = Float32Array | Int16Array;

function quantize({ spec, weights }: Network): { values: Values; units: number[] } {
  const values = new Int16Array(weights.length);
  const units = blocksOf(spec).map(({ start, end }) => {
    let largest = 0;
    for (let at = start; at < end; at++) largest = Math.max(largest, Math.abs(weights[at]));
    const unit = largest / 32_767 || 1;
    for (let at = start; at < end; at++) values[at] = Math.round(weights[at] / unit);
    return unit;
  });
  return { values, units };
}

function dequantize(spec: NetworkSpec, values: Values, units: readonly number[]): Float32Array {
  const weights = new Float32Array(values.length);
  for (const [block, { start, end }] of blocksOf(spec).entries()) {
    for (let at = start; at < end; at++) weights[at] = values[at] * units[block];
  }
  return weights;
}

function pack(values: Values): Uint8Array {
  const [bytes, width] = [bytesOf(values), values.BYTES_PER_ELEMENT];
  const [maskBytes, kept] = [Math.ceil(values.length / 8), nonzeroCount(values)];
  const packed = new Uint8Array(maskBytes + kept * width);
  for (let at = 0, place = maskBytes; at < values.length; at++) {
    if (values[at] === 0) continue;
    packed[at >> 3] |= 1 << (at & 7);
    for (let plane = 0; plane < width; plane++)
      packed[place + plane * kept] = bytes[at * width + plane];
    place++;
  }
  return deflateRawSync(packed, { strategy: constants.Z_RLE });
}

/** Fills `values`, and throws if the payload is not of their size. */
function unpack(payload: Uint8Array, values: Values): void {
  const [bytes, width] = [bytesOf(values), values.BYTES_PER_ELEMENT];
  const maskBytes = Math.ceil(values.length / 8);
  const packed = inflateRawSync(payload, { maxOutputLength: maskBytes + bytes.length });
  const kept = (packed.length - maskBytes) / width;
  let place = maskBytes;
  for (let at = 0; at < values.length; at++) {
    if (!(packed[at >> 3] & (1 << (at & 7)))) continue;
    for (let plane = 0; plane < width; plane++)
      bytes[at * width + plane] = packed[place + plane * kept];
    place++;
  }
  if (place !== maskBytes + kept) throw new RangeError('The mask and the weights differ in count.');
}

/** The contents of a model file. A pruned weight takes at most one bit. */
export function encodeNetwork(
  network: Network,
  options: z.input<typeof encodingOptions> = {},
): Uint8Array {
  const { bits, metadata, attachment } = parseOptions('encodeNetwork', encodingOptions, options);
  assertNetwork(network);
  const { spec, weights } = network;
  if (!allFinite(weights)) {
    throw new InputError(`The network ${describeSpec(spec)} has weights that are not finite.`);
  }
  const { values, units } = bits === 16 ? quantize(network) : { values: weights, units: undefined };
  const header = { spec, units, metadata, attachmentBytes: attachment?.byteLength };
  return Buffer.concat(seal(NETWORK_FORMAT, header, [pack(values), attachment ?? Buffer.of()]));
}

/** The network in the contents of a model file. `file` names it in messages. */
export function decodeNetwork(
  contents: Uint8Array,
  file: string,
): Network & { metadata: unknown; attachment?: Float32Array } {
  const { header, payload } = unseal(NETWORK_FORMAT, contents, file);
  const { spec, units, metadata, attachmentBytes = 0 } = header;
  const end = payload.length - attachmentBytes;
  try {
    assertNetworkSpec(spec);
    const values = new (units ? Int16Array : Float32Array)(weightCount(spec));
    unpack(payload.subarray(0, end), values);
    const weights = units ? dequantize(spec, values, units) : (values as Float32Array);
    if (!allFinite(weights)) throw new RangeError('Some weights are not finite.');
    if (attachmentBytes === 0) return { spec, weights, metadata };
    const attachment = new Float32Array(new Uint8Array(payload.subarray(end)).buffer);
    return { spec, weights, metadata, attachment };
  } catch (error) {
    throw badFile(NETWORK_FORMAT, file, `has unusable weights (${(error as Error).message})`);
  }
}
