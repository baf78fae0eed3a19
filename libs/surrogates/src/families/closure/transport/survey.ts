import { dot } from '@ektlab/base';
import { raysAt } from '@ektlab/transport';
import { sum } from 'd3-array';
import type { CellSurvey } from '../../../family/definition.js';
import type { CellRange, Model } from '../../../family/model.js';
import { POWERS } from '../cell/channels.js';
import { closureOf } from '../cell/model.js';
import { bulkOf, spanOfCellRanges } from '../cell/range.js';
import { SimdCore } from '../cell/simd-core.js';
import { programForEvents } from './collisions.js';

/** Gathers what the cells span that a closure meets in a run. */
export function surveyCells(model: Model): CellSurvey {
  const closure = closureOf(model);
  const core = new SimdCore(programForEvents(closure));
  const steps: CellRange[] = [];
  return {
    afterFlight({ to }, state) {
      const rays = raysAt(state.run.fan, to);
      core.setRays(rays);
      const energyOf = (values: Float32Array): number =>
        sum(closure.plasma.species, (_, at) =>
          dot(rays.share, values.subarray((at * POWERS.length + 1) * rays.count)),
        );
      const cells = Array.from(state.cells(), ({ values }) =>
        core.load(values) ? [{ energy: energyOf(values), cell: core.describe() }] : [],
      );
      steps.push(bulkOf(cells.flat()));
    },
    span: () => spanOfCellRanges(steps),
  };
}
