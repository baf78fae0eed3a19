import { GLUON, occupancyAt, plasmaOf } from '@ektlab/grids';
import { expect, test } from 'vitest';
import { entropyMatrix, POWERS } from './channels.js';

const MOMENTA = Array.from({ length: 4000 }, (_, k) => (k + 0.5) / 100);
const integral = (term) => MOMENTA.reduce((sum, p) => sum + term(p), 0) / 100;

test('the entropy matrix gives what gluons and quarks lose by a small departure from equilibrium', () => {
  const { species } = plasmaOf(3);
  const shifts = [(p) => 1e-3 * (p - 0.3 * p * p), (p) => 1e-3 * (1 + 0.1 * p * p)];
  let lost = 0;
  const excess = species.flatMap((each, at) => {
    const thermal = (p) => occupancyAt(each, p);
    const f = (p) => occupancyAt(each, p + shifts[at](p));
    const sign = each === GLUON ? 1 : -1;
    const relative = (a, b) =>
      a * Math.log(a / b) - (sign + a) * (Math.log1p(sign * a) - Math.log1p(sign * b));
    lost += (each.degeneracy / 52) * integral((p) => p * p * relative(f(p), thermal(p)));
    return POWERS.map(
      (n) => integral((p) => p ** n * f(p)) / integral((p) => p ** n * thermal(p)) - 1,
    );
  });
  const quadratic = entropyMatrix({ species })
    .flatMap((row, a) => row.map((entry, b) => (excess[a] * entry * excess[b]) / 2))
    .reduce((sum, term) => sum + term);
  expect(quadratic / lost).toBeCloseTo(1, 1.5);
});
