import fc from 'fast-check';
import { expect, test } from 'vitest';
import { batchesOf, mlflowKey } from './batches.js';

const entries = (count, value) =>
  Object.fromEntries(Array.from({ length: count }, (_, i) => [`k${i}`, value]));

test("batches keep within MLflow's limits, and hold every item once", () => {
  const sizes = [fc.nat(250), fc.nat(250), fc.nat(3000), fc.constantFrom(1, 9000)] as const;
  fc.assert(
    fc.property(...sizes, (params, tags, points, length) => {
      const metrics = Array.from({ length: points }, (_, step) => ({
        key: 'loss',
        value: 0.1,
        step,
        timestamp: 1,
      }));
      const batches = batchesOf({
        params: entries(params, '∂'.repeat(length)),
        tags: entries(tags, '"'.repeat(length)),
        metrics,
      });
      for (const batch of batches) {
        expect(Math.max(batch.params.length, batch.tags.length)).toBeLessThanOrEqual(100);
        expect(Object.values(batch).flat().length).toBeLessThanOrEqual(1000);
        expect(
          Buffer.byteLength(JSON.stringify({ run_id: 'f'.repeat(32), ...batch })),
        ).toBeLessThan(1e6);
        expect(batch.params.every(({ value }) => value.length <= 6000)).toBe(true);
      }
      expect(batches.flatMap((batch) => batch.metrics)).toEqual(metrics);
      expect(batches.flatMap((batch) => [...batch.params, ...batch.tags])).toHaveLength(
        params + tags,
      );
    }),
    { seed: 1, numRuns: 15 },
  );
});

test('any name becomes a key that MLflow takes, and different names stay different', () => {
  const name = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.string({ unit: fc.constantFrom('.', '/', 'a'), maxLength: 300, size: 'max' }),
  );
  fc.assert(
    fc.property(name, (text) => {
      expect(mlflowKey(text)).toMatch(/^[\w -][\w. -]{0,249}$/);
      expect(mlflowKey(`${text}?`)).not.toBe(mlflowKey(`${text}!`));
    }),
    { seed: 1 },
  );
  expect(mlflowKey('hidden.0')).toBe('hidden.0');
});
