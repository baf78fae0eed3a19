import type { ReactNode } from 'react';
import type { Points } from '../chart/chart-spec.js';
import { Chart, type Curves } from '../chart/chart.js';
import { MUTED } from '../design/colors.js';
import { OfWholePlasma } from './species.js';

/** The pure-glue attractor at λ = 10, computed from the fit in the KoMPoST code. */
const KOMPOST = {
  x: [0.1, 0.25, 0.5, 1, 2, 3],
  y: [0.026, 0.059, 0.108, 0.192, 0.262, 0.286],
};

/** First-order hydrodynamics, P_L/e = 1/3 − 4/(9π w̃), from where it is positive up to `end`. */
function navierStokes(end: number): Points {
  const start = 4 / (3 * Math.PI);
  const x = Array.from({ length: 40 }, (_, i) => start * (end / start) ** (i / 39));
  return { x, y: x.map((wTilde) => Math.max(0, 1 / 3 - 4 / (9 * Math.PI * wTilde))) };
}

/** `series` hold P_L/e against w̃ = τT/(4π η/s). */
export function AttractorChart(props: Curves & { hasQuarks: boolean }): ReactNode {
  const { series, legend, hasQuarks } = props;
  const end = Math.max(3, ...series.flatMap(({ x }) => x.filter(Number.isFinite)));
  const fit = `KoMPoST fit, ${hasQuarks ? 'gluons alone, ' : ''}λ = 10`;
  return (
    <OfWholePlasma>
      <Chart
        id="attractor"
        title="Bjorken attractor"
        x={{ label: 'w̃ = τT / (4π η/s)', scale: 'log' }}
        y={{ label: 'P_{L} / e', include: [0, 1 / 3] }}
        series={[
          ...series,
          { name: 'Navier-Stokes', color: MUTED, style: 'dotted', ...navierStokes(end) },
          { name: fit, color: MUTED, style: 'rings', ...KOMPOST },
        ]}
        legend={legend}
        note="An isotropic plasma has P_{L} / e = 1/3."
      />
    </OfWholePlasma>
  );
}
