import { expect, test } from 'vitest';
import { bulkOf, createRangeCheck, limitsOf, spanOfCellRanges } from './range.js';

const THERMAL = { number: 1, p2: 1, narrowness: 1, gamma: 1, quarkShare: 0.66 };

test('a range leaves out the cells that hold next to none of the energy, and holds equilibrium', () => {
  const cells = [
    { energy: 1, cell: { ...THERMAL, number: 0.1, gamma: 9 } },
    { energy: 10, cell: { ...THERMAL, number: 0.5, gamma: 4, quarkShare: 0.2 } },
    { energy: 989, cell: { ...THERMAL, number: 0.8, gamma: 2 } },
  ];
  expect(spanOfCellRanges([bulkOf(cells), bulkOf([])])).toMatchObject({
    number: [0.5, 1],
    gamma: [1, 4],
    quarkShare: [0.2, 0.66],
  });
});

test.each([
  [{ gamma: 3.05, quarkShare: 0.3 }, undefined],
  [{ gamma: 3.3, number: 0.25 }, ['the number over its thermal value', 'least', 0.5, 0.25]],
  [{ gamma: 9, number: 0.25 }, ['the Lorentz factor of the flow', 'most', 3, 9]],
  [{ quarkShare: 0 }, ["the quarks' share of the energy", 'least', 0.2, 0]],
])('a cell with %o passes the limit %j', (own, wanted) => {
  const range = { number: [0.5, 1], gamma: [1, 3], quarkShare: [0.2, 0.66] } as const;
  const passed = createRangeCheck(range)({ ...THERMAL, ...own });
  expect(
    passed ? [...Object.values(limitsOf(range)[passed.limit]), passed.value] : undefined,
  ).toEqual(wanted);
});

test('a range that has met next to no quarks holds a start with none', () => {
  const check = createRangeCheck({ quarkShare: [0.0009, 0.66] });
  expect([0, 3e-8].map((quarkShare) => check({ ...THERMAL, quarkShare }))).toEqual([0, 0]);
  expect(check({ ...THERMAL, quarkShare: 0.7 })).toEqual({ limit: 1, value: 0.7 });
});
