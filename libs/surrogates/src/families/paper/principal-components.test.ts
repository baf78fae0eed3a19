import { createRandom, dot } from '@ektlab/base';
import { splitRows } from '@ektlab/networks';
import { expect, test } from 'vitest';
import { principalComponents } from './principal-components.js';

test('the components of sums of three waves are those waves, the largest first', () => {
  const length = 51;
  const waves = [1, 2, 3].map((k) =>
    Array.from(
      { length },
      (_, i) => Math.sqrt(2 / length) * Math.sin((2 * Math.PI * k * i) / length),
    ),
  );
  const random = createRandom(0);
  const rows = Array.from({ length: 201 }, () => {
    const [a, b, c] = [0.01, 1, 0.1].map((spread) => spread * random.normal());
    return Float32Array.from(
      { length },
      (_, i) => a * waves[0][i] + b * waves[1][i] + c * waves[2][i],
    );
  });
  const found = splitRows(principalComponents(rows, 3), length);
  for (const [rank, k] of [1, 2, 0].entries()) {
    expect(Math.abs(dot(found[rank], waves[k]))).toBeCloseTo(1, 3);
  }
});
