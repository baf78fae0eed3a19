import { expect, test } from 'vitest';
import { noCollisions } from '../collisions/rta.js';
import { transport } from '../run/transport.js';
import { eventOf, movingCell } from '../testing/cases.js';
import { startOf } from './start.js';

const options = { collisions: noCollisions(), times: [0.2], workers: 1, polarStep: 0.25 };

test.each([
  [4, 'glasma', 4],
  [10, 'glasma', 10],
  [40, 'glasma', 10],
  [1.5, 'thermal', 1],
])(
  'the tensor of a start with ξ = %d goes on as %s with the occupancy of ξ = %d',
  async (squeeze, name, own) => {
    const { lattice, frames } = await transport(
      eventOf(1, [1, 1], () => 20),
      { ...options, squeeze },
    );
    const { start } = startOf({ lattice, tensor: frames[0].tensor }, options);
    expect(start).toMatchObject({ name, squeeze: expect.closeTo(own, 1) });
  },
);

test('a fast fluid starts thermal, although its T^zz is small beside its T^ττ', () => {
  const event = movingCell(20, 0.95);
  expect(event.tensor.zz[0] / event.tensor.tt[0]).toBeLessThan(0.03);
  expect(startOf(event, options).start.name).toBe('thermal');
});
