// The closure for gluons against the solver where it has the hardest task: in the anisotropy of a
// dilute plasma, and with flow along the beam. No training has events of these forms. The solver has
// four times its usual scatterings, and each side takes the resolution that it chooses.
import {
  createTensorField,
  setTensorAt,
  squareLattice,
  TENSOR_COMPONENTS,
} from '@ektlab/transport';
import type { InitialEvent } from '@ektlab/transport';
import { eventOf, lumps } from '@ektlab/transport/testing';
import { compareWithSolver } from './closure-cases.js';

const SCATTERINGS = 2 ** 17;

/** One cell of 60 GeV/fm³ at rest, with P_L = e/30, boosted along the beam. */
function flowingCell(rapidity: number): InitialEvent {
  const [e, along] = [60, 2];
  const [cosh, sinh] = [Math.cosh(rapidity), Math.sinh(rapidity)];
  const tensor = createTensorField(1, TENSOR_COMPONENTS);
  setTensorAt(tensor, 0, {
    tt: e * cosh ** 2 + along * sinh ** 2,
    tz: (e + along) * cosh * sinh,
    zz: e * sinh ** 2 + along * cosh ** 2,
    xx: (e - along) / 2,
    yy: (e - along) / 2,
  });
  return { lattice: squareLattice(1, 1), tensor };
}

for (const share of [1, 0.1, 0.01]) {
  const slab = eventOf(10, [12, 1], (x) => share * lumps(x, 0));
  await compareWithSolver(
    `slab-${share}`,
    slab,
    { times: [0.2, 0.6, 1.5], fixedGrid: true },
    SCATTERINGS,
  );
}
for (const rapidity of [0.5, 1]) {
  const options = { times: [0.2, 0.4, 1, 3], periodic: true };
  await compareWithSolver(`rapidity-${rapidity}`, flowingCell(rapidity), options, SCATTERINGS);
}
