import { createRandom } from '@ektlab/base';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { calibratedBand, fitCalibration } from './calibration.js';
import { studentQuantile } from './student.js';

describe('calibrated bands', () => {
  it('cover 95% of fresh values whose errors the jackknife mostly misses', () => {
    const random = createRandom('bands');
    const draw = (_, state = 0) => {
      const [mean, jackknife] = [random.uniform(1, 2), random.uniform(0, 1e-3)];
      const truth = mean * (1 + 2e-3 * random.normal()) + 2 * jackknife * random.normal();
      return { quantity: 'p2', mean, jackknife, truth, state: String(state) };
    };
    const calibration = fitCalibration(Array.from({ length: 2000 }, draw));
    const covered = Array.from({ length: 4000 }, draw).filter(
      (point) => Math.abs(point.mean - point.truth) <= (calibratedBand(calibration, point) ?? 0),
    );
    expect(covered.length / 4000).toBeCloseTo(0.95, 1.5);
    expect(calibratedBand(calibration, { ...draw(), quantity: 'toString' })).toBeUndefined();
  });

  it.each([9, 12, 30])(
    'hold when they are fitted on %i evolutions whose values err together',
    (count) => {
      const random = createRandom('evolutions', count);
      const evolution = (_, state) => {
        const size = 1e-3 * Math.exp(random.normal());
        return [0.3, 0.8, 1, 0.6, 0.1].map((shape) => ({
          quantity: 'p2',
          state: String(state),
          mean: 1,
          jackknife: 0,
          truth: 1 + size * shape,
        }));
      };
      const held = Array.from({ length: 800 }, () => {
        const calibration = fitCalibration(Array.from({ length: count }, evolution).flat());
        return evolution(0, 0).map(
          (point) => point.truth - 1 <= calibratedBand(calibration, point),
        );
      }).flat();
      const share = held.filter(Boolean).length / held.length;
      expect(share).toBeGreaterThan(0.95);
      expect(share).toBeLessThan(0.99);
    },
  );

  const point = { quantity: 'p2', mean: 1, jackknife: 0 };
  const nine = (fields) =>
    Array.from({ length: 9 }, (_, state) => ({ ...point, state: String(state), ...fields }));

  it('are kept apart for a box and for an expansion', () => {
    const inBox = fitCalibration(nine({ truth: 1.01 }));
    expect(calibratedBand(inBox, { ...point, expanding: true })).toBeUndefined();
    const both = fitCalibration([
      ...nine({ truth: 1.01 }),
      ...nine({ truth: 1.05, expanding: true }),
    ]);
    expect(calibratedBand(both, point)).toBeCloseTo(0.01, 12);
    expect(calibratedBand(both, { ...point, expanding: true })).toBeCloseTo(0.05, 12);
  });

  it('need nine evolutions, however many values each has, and never exceed the value', () => {
    const errors = fc.array(fc.double({ min: -20, max: 2, noNaN: true }), {
      minLength: 1,
      maxLength: 8,
    });
    const evolutions = fc.array(errors, { minLength: 1, maxLength: 14, size: 'max' });
    const property = fc.property(
      evolutions,
      fc.double({ min: 0, max: 2, noNaN: true }),
      (all, jackknife) => {
        const points = all.flatMap((own, state) =>
          own.map((size) => ({ ...point, state: String(state), truth: 1 + Math.exp(size) })),
        );
        const band = calibratedBand(fitCalibration(points), { ...point, jackknife });
        return band === undefined || (all.length >= 9 && band <= 1);
      },
    );
    fc.assert(property, { seed: 1 });
    expect(fitCalibration(nine({ truth: 1.01 }).slice(1)).quantities).toEqual({});
    expect(fitCalibration(nine({ truth: 3 })).quantities).toEqual({});
  });
});

it.each([
  [0.95, 1, 6.314],
  [0.95, 2, 2.92],
  [0.975, 5, 2.571],
  [0.05, 10, -1.812],
  [0.99, 120, 2.358],
])("Student's quantile at %f with %i degrees of freedom is the tables' %f", (share, freedom, t) => {
  expect(studentQuantile(share, freedom)).toBeCloseTo(t, 3);
});

it.each([
  ['quarks.number', 0.002],
  ['quarkShare', 0.001],
])(
  'the band of %s is as wide as its error, whether there are few quarks or many',
  (quantity, error) => {
    const points = Array.from({ length: 40 }, (_, at) => {
      const mean = 0.5 * 0.8 ** at;
      return { quantity, state: String(at), mean, truth: mean + error, jackknife: 0, gluons: 2 };
    });
    const calibration = fitCalibration(points);
    for (const point of points) expect(calibratedBand(calibration, point)).toBeCloseTo(error, 10);
    const alone = calibratedBand(calibration, { ...points[0], gluons: undefined });
    expect(alone === undefined).toBe(quantity === 'quarks.number');
  },
);
