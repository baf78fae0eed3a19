import fc from 'fast-check';
import { afterAll, expect, it } from 'vitest';
import { Store } from './store.js';

const store = new Store(':memory:');
afterAll(() => store.close());
const { id: experimentId } = store.beginRun({ name: 'thin', version: '1', config: {} }, []);
const study = store.openStudy({
  experimentId,
  stage: 'search',
  name: 'a',
  fingerprint: 'a',
  objectives: ['loss'],
  definition: {},
});
let number = 0;

function record(losses: (readonly [number, number])[]) {
  const trial = store.startTrial({
    studyId: study.id,
    number: number++,
    params: {},
    distributions: {},
    attributes: {},
  });
  losses.forEach(([trainLoss, validationLoss], epoch) =>
    store.recordEpoch(trial, { epoch, trainLoss, validationLoss, sparsity: 0, learningRate: 1 }),
  );
  return trial.id;
}

it('keeps the ends, and each bucket’s extremes and first gap, as they were recorded', () => {
  const loss = fc.oneof(
    { arbitrary: fc.double({ min: 1e-9, max: 1e9, noNaN: true }), weight: 30 },
    fc.constantFrom(NaN, Infinity, 0),
  );
  const isDrawable = (value: number) => value > 0 && value < Infinity;
  fc.assert(
    fc.property(fc.array(fc.tuple(loss, loss), { minLength: 120, maxLength: 120 }), (losses) => {
      const id = record(losses);
      const all = store.epochs(id);
      const { epochs, count } = store.thinnedEpochs(id, { buckets: 4 });
      expect(count).toBe(120);
      expect(epochs.length).toBeLessThanOrEqual(2 + 4 * 5);
      expect(epochs).toEqual(
        all.filter(({ epoch }) => epochs.some((kept) => kept.epoch === epoch)),
      );
      expect([epochs[0], epochs.at(-1)]).toEqual([all[0], all[119]]);

      const outline = (rows: typeof all, bucket: number) => {
        const inside = rows.filter(({ epoch }) => Math.floor(epoch / 30) === bucket);
        const columns = [
          inside.map((row) => row.trainLoss),
          inside.map((row) => row.validationLoss),
        ];
        const gap = inside.find(
          (row) => !isDrawable(row.trainLoss) || !isDrawable(row.validationLoss),
        );
        return [
          gap,
          ...columns
            .map((column) => column.filter(isDrawable))
            .map((x) => [Math.min(...x), Math.max(...x)]),
        ];
      };
      for (const bucket of [0, 1, 2, 3])
        expect(outline(epochs, bucket)).toEqual(outline(all, bucket));
    }),
    { seed: 1, numRuns: 20 },
  );
});

it('gives a short range in full, and nothing for a trial without epochs', () => {
  const id = record(Array.from({ length: 100 }, () => [1, 2]));
  expect(store.thinnedEpochs(id, { from: 10, to: 19, buckets: 4 })).toEqual({
    count: 10,
    lastEpoch: 99,
    epochs: store.epochs(id).slice(10, 20),
  });
  expect(store.thinnedEpochs(record([]), { buckets: 4 })).toEqual({ count: 0, epochs: [] });
});
