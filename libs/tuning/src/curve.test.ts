import fc from 'fast-check';
import { expect, it } from 'vitest';
import { curveOf } from './curve.js';
import { createStudy } from './study.js';

it('knows the best report up to any step, in whatever order steps come and come again', () => {
  const report = fc.tuple(fc.nat(12), fc.integer({ min: -9, max: 9 }), fc.nat(12));
  fc.assert(
    fc.property(fc.array(report, { maxLength: 30 }), (reports) => {
      const study = createStudy();
      const trial = study.ask();
      const latest = new Map<number, number>();
      for (const [step, value, until] of reports) {
        trial.report(step, value);
        latest.set(step, value);
        const steps = [...latest.keys()].filter((each) => each <= until);
        const values = steps.map((each) => latest.get(each));
        const curve = curveOf(study.trials[0]);
        expect(curve.lastStep(until)).toBe(Math.max(-1, ...steps));
        expect(curve.bestLossUntil(until, 'minimize')).toBe(Math.min(...values));
        expect(curve.bestLossUntil(until, 'maximize')).toBe(-Math.max(...values));
      }
    }),
    { seed: 1 },
  );
});
