import { gridTemperature, quarkShare } from '@ektlab/grids';
import { DEFAULT_PHYSICS } from '@ektlab/kernels';
import { range } from 'd3-array';
import { expect, test } from 'vitest';
import { drawEvent, EVENT_KINDS } from './draw-event.js';
import { drawStart } from './draw.js';

const grid = { shape: [32, 41, 1], pmin: 0.02, pmax: 25, nf: 3 };
const domain = { grid, physics: DEFAULT_PHYSICS, seed: 1 };

test('a start with quarks is at T = 1, and has the share that its name says', () => {
  const shares = range(12).map((index) => {
    const start = drawStart({ domain, purpose: 'use', snapshots: 3 }, index);
    const share = quarkShare(start.grid, start.f);
    expect(share).toBeCloseTo(Number(/quark share ([\d.]+)/.exec(start.name)[1]), 1.7);
    expect(gridTemperature(start.grid, start.f)).toBeCloseTo(1, 1.5);
    return share;
  });
  expect(shares).toContain(0);
  expect(Math.max(...shares)).toBeGreaterThan(0.3);
});

test.each(['sharp', 'flat', 'flowing'])(
  'a %s event is traceless, with no flux beyond light',
  (kind) => {
    const { tensor } = drawEvent(domain, 0, { kind, slab: false, mirrored: false }).event;
    tensor.tt.forEach((tt, cell) => {
      const [xx, yy, zz] = [tensor.xx, tensor.yy, tensor.zz].map((field) => field[cell] / tt);
      expect(xx + yy + zz).toBeCloseTo(1, 10);
      expect((tensor.tx[cell] / tt) ** 2).toBeLessThan(xx);
      expect((tensor.tz[cell] / tt) ** 2).toBeLessThanOrEqual(zz);
      expect(zz === 0).toBe(kind === 'flat');
    });
  },
);

test('the kinds of event take turns, and a seed of its own gives another event', () => {
  const events = EVENT_KINDS.map((_, index) => drawEvent(domain, index));
  expect(events.map(({ kind }) => kind)).toEqual(EVENT_KINDS);
  expect(drawEvent(domain, 0)).toEqual(events[0]);
  expect(drawEvent({ ...domain, seed: 2 }, 0).event).not.toEqual(events[0].event);
});
