import { DEFAULT_PHYSICS } from '@ektlab/kernels';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { dataSchema } from './data-schema.js';
import { planShards, type ShardPlan } from './plan.js';

const plan = (data: object, shape = [64]) =>
  planShards(dataSchema.parse(data), { grid: { shape }, physics: DEFAULT_PHYSICS, seed: 0 });
const total = (plans: ShardPlan[]) => plans.reduce((sum, { samples }) => sum + samples, 0);

describe('the plan of a dataset', () => {
  it('has exactly the samples asked for, a fifth of them for validation', () => {
    fc.assert(
      fc.property(fc.integer({ min: 20, max: 300_000 }), (samples) => {
        const plans = plan({ samples });
        expect(total(plans)).toBe(samples);
        const validation = total(plans.filter(({ split }) => split === 'validation'));
        expect(Math.abs(validation - samples / 5)).toBeLessThanOrEqual(2);
      }),
      { seed: 1, numRuns: 30 },
    );
  });

  it('follows the shares, and tells two families of one kind apart', () => {
    const plans = plan({
      samples: 4000,
      families: [{ kind: 'peaks' }, { kind: 'peaks', share: 3 }],
    });
    expect(total(plans.filter(({ name }) => name === 'peaks'))).toBe(1000);
    expect(total(plans.filter(({ name }) => name === 'peaks-2'))).toBe(3000);
  });

  it('keeps all but the last shard of each family and split when samples are added', () => {
    const larger = new Set(plan({ samples: 147_111 }).map((shard) => JSON.stringify(shard)));
    const smaller = plan({ samples: 130_000 });
    const lost = smaller.filter((shard) => !larger.has(JSON.stringify(shard)));
    expect(smaller.length).toBeGreaterThan(30);
    expect(lost.length).toBeLessThanOrEqual(6);
  });

  it("is plain JSON, with small shards at the paper's size", () => {
    const plans = plan({ samples: 100_000, labelGrid: '64x63x63' }, [32, 25, 25]);
    expect(JSON.parse(JSON.stringify(plans[0]))).toStrictEqual(plans[0]);
    expect(new Set(plans.map(({ name }) => name))).toEqual(
      new Set(['kurkela-zhu', 'thermal-gaussians']),
    );
    expect(Math.max(...plans.map(({ samples }) => samples)) * 20_000 * 16).toBeLessThan(30e6);
  });

  it.each([
    [{ samples: 4 }, [64], 'leaves 1 for the family peak-and-dip'],
    [{ labelGrid: 32 }, [64], 'at least as many nodes'],
    [{ labelGrid: '64x63' }, [32, 25, 25], 'same axes'],
    [{ labelGrid: '64 by 63' }, [64], 'such as 64x63x63'],
    [{ snapshots: 500 }, [32, 25, 25], 'holds at most 300'],
    [{ endTime: 0.001 }, [64], 'later than firstTime'],
    [{ families: [{ kind: 'thermal-gaussians' }] }, [64], 'is isotropic'],
  ])('refuses %j on %j', (data, shape, message) => {
    expect(() => plan(data, shape)).toThrow(message);
  });
});
