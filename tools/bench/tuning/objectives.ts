import type { Space } from '@ektlab/tuning';
import { sum } from 'd3-array';

export interface Problem {
  name: string;
  /** Entries come after those that they depend on, and none is repeated or fixed. */
  space: Space;
  /** At least 0, and about 0 at the optimum. Choices are numbered, so all values are numbers. */
  loss(params: Record<string, number>): number;
}

const { abs, cos, exp, log2, log10, PI, sin, sqrt } = Math;

function box(
  name: string,
  ranges: [number, number][],
  loss: (x: number[]) => number,
  type: 'float' | 'int' = 'float',
): Problem {
  return {
    name,
    space: Object.fromEntries(ranges.map((range, i) => [`x${i}`, { [type]: range }])),
    loss: (params) => loss(ranges.map((_, i) => params[`x${i}`])),
  };
}

function cube(dimensions: number, low: number, high: number): [number, number][] {
  return Array.from({ length: dimensions }, () => [low, high]);
}

/** Moves an optimum away from the middle of the box, where samplers look first. */
function shifted(x: number[], reach: number): number[] {
  return x.map((value, i) => value - reach * sin(2.4 * i + 1));
}

/** The objectives on which the sampler's constants were chosen. */
export const DEVELOPMENT: Problem[] = [
  box(
    'smooth: Branin, 2-d',
    [
      [-5, 10],
      [0, 15],
    ],
    ([x, y]) =>
      (y - (5.1 * x * x) / (4 * PI * PI) + (5 * x) / PI - 6) ** 2 +
      10 * (1 - 1 / (8 * PI)) * (cos(x) + 1),
  ),
  box('valley: Rosenbrock, 4-d', cube(4, -2, 2), (x) =>
    sum(x.slice(1).map((next, i) => 100 * (next - x[i] ** 2) ** 2 + (1 - x[i]) ** 2)),
  ),
  box('multimodal: Rastrigin, 4-d', cube(4, -5.12, 5.12), (x) =>
    sum(shifted(x, 2).map((u) => u * u + 10 - 10 * cos(2 * PI * u))),
  ),
  box('10-d: weighted sphere', cube(10, -5, 5), (x) =>
    sum(shifted(x, 3).map((u, i) => (i + 1) * u * u)),
  ),
  box('deceptive: Schwefel, 2-d', cube(2, -500, 500), (x) =>
    sum(x.map((u) => 418.9829 - u * sin(sqrt(abs(u))))),
  ),
  {
    name: 'mixed: log, integer and categorical',
    space: {
      rate: { float: [1e-5, 1], log: true },
      width: { int: [16, 512], step: 16 },
      depth: { int: [1, 6] },
      activation: { choice: [0, 1, 2, 3] },
      optimizer: { choice: [0, 1, 2] },
    },
    loss: ({ rate, width, depth, activation, optimizer }) =>
      (log10(rate) - [-1.5, -3.3, -2.5][optimizer]) ** 2 +
      [0.4, 0, 0.25][optimizer] +
      0.3 * log2(width / 192) ** 2 +
      0.1 * (depth - 4) ** 2 +
      [0.3, 0.6, 0, 0.15][activation],
  },
  {
    name: 'conditional: a width for each layer',
    space: {
      depth: { int: [1, 4] },
      width1: { int: [8, 512], log: true },
      width2: { int: [8, 512], log: true, when: { depth: [2, 3, 4] } },
      width3: { int: [8, 512], log: true, when: { depth: [3, 4] } },
      width4: { int: [8, 512], log: true, when: { depth: 4 } },
      rate: { float: [1e-5, 1e-1], log: true },
    },
    loss: (params) =>
      [1, 0.4, 0, 0.2][params.depth - 1] +
      0.5 * (log10(params.rate) + 3.3) ** 2 +
      sum(
        [384, 128, 192, 32]
          .slice(0, params.depth)
          .map((best, i) => 0.1 * log2(params[`width${i + 1}`] / best) ** 2),
      ),
  },
];

/** Objectives that had no part in choosing them. */
export const HELD_OUT: Problem[] = [
  box('Ackley, 6-d', cube(6, -20, 20), (x) => {
    const u = shifted(x, 9);
    const [square, wave] = [sum(u.map((v) => v * v)), sum(u.map((v) => cos(2 * PI * v)))];
    return 20 - 20 * exp(-0.2 * sqrt(square / 6)) + Math.E - exp(wave / 6);
  }),
  box('Styblinski–Tang, 5-d', cube(5, -5, 5), (x) =>
    sum(x.map((u) => (u ** 4 - 16 * u * u + 5 * u) / 2 + 39.16617)),
  ),
  box(
    'Michalewicz, 3-d',
    cube(3, 0, PI),
    (x) => 2.7604 - sum(x.map((u, i) => sin(u) * sin(((i + 1) * u * u) / PI) ** 20)),
  ),
  box(
    'five wells, the deepest the narrowest, 3-d',
    cube(3, -1, 1),
    (x) =>
      1 -
      Math.max(
        ...[0, 1, 2, 3, 4].map(
          (k) =>
            (1 - 0.15 * k) *
            exp(
              -sum(x.map((u, i) => (u - 0.7 * sin(5 * k + 2 * i * (k + 1))) ** 2)) /
                (0.2 + 0.08 * k),
            ),
        ),
      ),
  ),
  box(
    'optimum in a corner, 3 of 8 dimensions matter',
    cube(8, 0, 1),
    (x) => x[1] + 1 - x[4] + x[6],
  ),
  box(
    'coupled integers, 5-d',
    cube(5, 0, 15),
    (x) => sum(x.map((u, i) => abs(u - 2 * i - 3) + 0.5 * abs(u - (x[i - 1] ?? 1) - 2))),
    'int',
  ),
  {
    name: 'three models with parameters of their own',
    space: {
      model: { choice: [0, 1, 2] },
      a: { float: [0, 1], when: { model: 0 } },
      b: { float: [1e-3, 1e3], log: true, when: { model: 1 } },
      c: { float: [1e-3, 1e3], log: true, when: { model: 1 } },
      d: { int: [1, 30], when: { model: 2 } },
      shared: { float: [-1, 1] },
    },
    loss: ({ model, a, b, c, d, shared }) =>
      (shared - 0.4) ** 2 +
      [
        0.2 + (a - 0.7) ** 2,
        0.05 * (log10(b / 30) ** 2 + log10(b * c) ** 2),
        0.1 + abs(d - 21) / 40,
      ][model],
  },
];
