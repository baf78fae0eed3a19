import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { pruneByMagnitude } from '../pruning/magnitude.js';
import { decodeNetwork, encodeNetwork } from './encoding.js';
import { seal } from './envelope.js';
import { ACTIVATIONS } from './activations.js';
import { blocksOf, weightCount } from './network.js';
import { randomNetwork } from './testing/reference.js';

const SPEC = {
  inputs: 3,
  outputs: 2,
  hidden: [4],
  activation: 'relu',
  linearSkip: true,
  anchored: false,
};
const FILE = encodeNetwork(randomNetwork(SPEC));

const width = fc.integer({ min: 1, max: 5 });
const networks = fc
  .record({
    inputs: width,
    outputs: width,
    hidden: fc.array(width, { maxLength: 3 }),
    activation: fc.constantFrom(...ACTIVATIONS),
    linearSkip: fc.boolean(),
    anchored: fc.boolean(),
  })
  .chain((spec) => {
    const weight = fc.oneof(fc.constant(0), fc.float({ noNaN: true, noDefaultInfinity: true }));
    const length = { minLength: weightCount(spec), maxLength: weightCount(spec) };
    return fc
      .array(weight, length)
      .map((weights) => ({ spec, weights: Float32Array.from(weights, (w) => w + 0) }));
  });

describe('a model file', () => {
  it('gives back the network and its metadata exactly', () => {
    const metadata = { scale: [0.1, 2], name: 'größe' };
    const property = fc.property(networks, (network) => {
      expect(decodeNetwork(encodeNetwork(network, { metadata }), 'a')).toEqual({
        ...network,
        metadata,
      });
    });
    fc.assert(property, { seed: 1 });
  });

  it('rounds to 16 bits within its stated error, and keeps zeros', () => {
    const property = fc.property(networks, ({ spec, weights }) => {
      const rounded = decodeNetwork(encodeNetwork({ spec, weights }, { bits: 16 }), 'a').weights;
      for (const { start, end } of blocksOf(spec)) {
        const block = [...weights.subarray(start, end)];
        const errors = block.map((weight, at) => Math.abs(weight - rounded[start + at]));
        expect(Math.max(...errors)).toBeLessThanOrEqual(Math.max(...block.map(Math.abs)) / 65_000);
      }
      expect(rounded.filter((weight, at) => weights[at] === 0 && weight !== 0)).toHaveLength(0);
    });
    fc.assert(property, { seed: 1 });
  });

  it('takes under 3.5 bytes a weight, 2.1 at 16 bits, and a sixth of that when 90% is pruned', () => {
    const network = randomNetwork({
      ...SPEC,
      inputs: 500,
      hidden: [64],
      outputs: 500,
      linearSkip: false,
    });
    const size = (bits) => encodeNetwork(network, { bits }).length / network.weights.length;
    const dense = [size(32), size(16)];
    expect(dense[0]).toBeLessThan(3.5);
    expect(dense[1]).toBeLessThan(2.1);
    pruneByMagnitude(network, 0.9);
    expect(size(32)).toBeLessThan(dense[0] / 6);
    expect(size(16)).toBeLessThan(dense[1] / 6);
  });

  it.each([32, 16])('of format 1 with %i bits always opens', (bits) => {
    const file = new URL(`testing/format-1-${bits}-bits.ektn`, import.meta.url);
    const { spec, weights, metadata } = decodeNetwork(readFileSync(file), 'a');
    expect([spec, metadata]).toEqual([SPEC, { note: 'weight i is i mod 5 − 2' }]);
    expect([...weights]).toEqual(
      Array.from({ length: 32 }, (_, at) => expect.closeTo((at % 5) - 2, 3)),
    );
  });

  it('is named as truncated wherever it is cut', () => {
    for (let length = 0; length < FILE.length; length++) {
      expect(() => decodeNetwork(FILE.subarray(0, length), 'runs/a.ektn')).toThrow(
        /runs\/a.ektn is truncated/,
      );
    }
  });

  it('is refused by name whichever byte changes, or if one is added', () => {
    const damaged = [...FILE.keys()].map((at) => Uint8Array.from(FILE).with(at, FILE[at] ^ 0x10));
    for (const bytes of [...damaged, Uint8Array.of(...FILE, 0)]) {
      expect(() => decodeNetwork(bytes, 'a.ektn')).toThrow(
        expect.objectContaining({ name: 'InputError', message: expect.stringContaining('a.ektn') }),
      );
    }
  });

  it('of a newer version asks for an upgrade', () => {
    expect(() => decodeNetwork(Uint8Array.from(FILE).with(4, 2), 'a')).toThrow(
      /version 2.*Upgrade ektlab/,
    );
  });

  it('is told apart from other files', () => {
    expect(() => decodeNetwork(Buffer.from('p,f\n1,2\n'), 'a.csv')).toThrow(
      "a.csv is not in ektlab's format",
    );
  });

  it.each([
    [{ spec: { ...SPEC, inputs: 1e9 } }, /the limit is 100000000/],
    [{ spec: { ...SPEC, hidden: [40] } }, /unusable weights/],
    [{ spec: SPEC, units: [1] }, /unusable weights/],
    [{ spec: { ...SPEC, activation: 'sine' } }, /malformed header/],
  ])('with a sound checksum is refused if its header is %j', (header, message) => {
    const payload = FILE.subarray(16 + Buffer.from(FILE).readUInt32LE(12), -32);
    const format = { magic: 'EKTN', version: 1, header: z.unknown(), noun: '', remedy: '' };
    expect(() => decodeNetwork(Buffer.concat(seal(format, header, [payload])), 'a')).toThrow(
      message,
    );
  });

  it('is not written for weights that are not finite', () => {
    const { spec, weights } = randomNetwork(SPEC);
    expect(() => encodeNetwork({ spec, weights: weights.with(3, NaN) })).toThrow(/not finite/);
  });
});
