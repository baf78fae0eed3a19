import { noCollisions, squareLattice, transport } from '@ektlab/transport';
import { expect, test } from 'vitest';
import { withMember } from './members.js';
import { seriesOf } from './series.js';

test("the members' mean has the mean energy of each species", async () => {
  const runs = [
    { energy: [10, 0], quarkShare: 0.1 },
    { energy: [30, 0], quarkShare: 0.5 },
    { energy: [60, 5], quarkShare: 0.9 },
  ];
  let members;
  for (const { energy, quarkShare } of runs) {
    const event = { lattice: squareLattice(2, 2, 1), energy: Float64Array.from(energy) };
    const options = { times: [1], collisions: noCollisions(3), quarkShare, periodic: true };
    const run = await transport(event, { ...options, workers: 1 });
    members = withMember(members, run, seriesOf(run.lattice, run.frames));
  }
  const [{ tensor, fluid, quarkShare }] = members.frames;
  const close = (values) => values.map((value) => expect.closeTo(value, 4));
  expect([...tensor.tt]).toEqual(close([100 / 3, 5 / 3]));
  expect([...fluid.e]).toEqual(close([100 / 3, 5 / 3]));
  expect([...quarkShare]).toEqual(close([(1 + 15 + 54) / 100, 0.9]));
});
