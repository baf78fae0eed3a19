import type { ValidationCase } from '@ektlab/workspace';
import type { ReactNode } from 'react';
import type { Series } from '../chart/chart-spec.js';
import { Chart } from '../chart/chart.js';
import { Columns } from '../design/layout.js';
import { ENSEMBLE_COLOR } from '../physics/comparisons.js';
import { timeAxis } from '../physics/quantities.js';
import { brokenSeries, memberSeries } from './breakdowns.js';

const MEMBER = { name: 'members', color: ENSEMBLE_COLOR, style: 'thin' } as const;

export function LateTimeCharts(props: { chosen: ValidationCase; hasQuarks: boolean }): ReactNode {
  const { chosen, hasQuarks } = props;
  const { late, failures } = chosen;
  const times = (late ?? failures.find((failure) => failure.late?.times.length)?.late)?.times ?? [];
  const common = { x: timeAxis({ times }), legend: [MEMBER] };
  const seriesOf = (key: 'distance' | 'energyDrift'): Series[] => [
    ...memberSeries(chosen, times, late?.[key] ?? [], MEMBER),
    ...brokenSeries(failures, (failure) => ({ x: failure.late?.times, y: failure.late?.[key] })),
  ];
  return (
    <Columns count={2}>
      <Chart
        {...common}
        id="distance"
        title="Drift from equilibrium"
        y={{ label: 'Largest relative distance', scale: 'log' }}
        series={seriesOf('distance')}
        note={`Of ⟨1/p⟩, n, ⟨p²⟩ and the pressures${hasQuarks ? ' of either species' : ''}, from the thermal state on the same grid.`}
      />
      <Chart
        {...common}
        id="drift"
        title="Drift of energy"
        y={{ label: 'Relative change' }}
        series={seriesOf('energyDrift')}
      />
    </Columns>
  );
}
