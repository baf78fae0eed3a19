import type { Geometry } from '@ektlab/transport';
import { sort } from 'd3-array';
import type { ReactNode } from 'react';
import type { OpenRun } from '../../src/protocol/events.js';
import type { Series } from '../chart/chart-spec.js';
import { Chart } from '../chart/chart.js';
import { MUTED, seriesColor } from '../design/colors.js';
import { Columns } from '../design/layout.js';
import { SPREAD_NAMES } from '../physics/comparisons.js';
import { timeSymbol } from './event-time.js';
import { energyUnit, symbolOf } from './observable-names.js';

/** A chart. With a geometry it leaves out the runs of the other, whose unit differs. */
type Group = readonly [id: string, title: string, label: string, names: string[], only?: Geometry];

const QUARKS: Group = ['quarks', 'Quarks’ share of the energy', 'Share', ['quarkShare']];

const RATIOS: readonly Group[] = [
  ['flow', 'Mean transverse flow', '⟨v_{T}⟩', ['meanFlow']],
  [
    'equilibrium',
    'Approach to hydrodynamics',
    'Ratio',
    ['plOverPt', 'inverseReynolds', 'beyondHydro'],
  ],
  ['shape', 'Eccentricities', 'ε_{n}', ['eccentricity2', 'eccentricity3']],
  ['harmonics', 'Flow harmonics', 'v_{n}', ['v2', 'v3']],
  ['anisotropy', 'Momentum anisotropy', 'ε_{p}', ['anisotropyRe', 'anisotropyIm']],
];

/** So that a ratio which is only rounding noise, as v₂ is in free streaming, is drawn flat. */
export const LEAST_RANGE = [0, 1e-3];

const ENERGY_CURVES: Readonly<Record<string, string>> = {
  energy: 'total',
  transverseEnergy: 'transverse',
};

/** A colour for each observable, and dashes for the second run. */
function seriesOf(runs: readonly OpenRun[], names: string[], geometry?: Geometry): Series[] {
  return runs.flatMap(({ run, summary: { times, settings, observables, errors } }, place) =>
    names.flatMap((name, curve) => {
      if (!observables[name] || (geometry && geometry !== settings.geometry)) return [];
      const symbol = ENERGY_CURVES[name] ?? symbolOf(name);
      return {
        name: runs.length > 1 ? `${symbol}, ${run}` : symbol,
        color: seriesColor(curve),
        style: place === 0 || times.length === 1 ? 'joined' : 'dashed',
        x: times,
        y: observables[name],
        error: errors?.[name],
        errorName: SPREAD_NAMES.errorName,
      };
    }),
  );
}

/** The share that quarks have in equilibrium, for each N_f among the runs. */
function thermalShares(runs: readonly OpenRun[]): Series[] {
  const x = sort(new Set(runs.flatMap(({ summary }) => summary.times)));
  return [...new Set(runs.flatMap(({ summary }) => summary.settings.nf ?? []))].map((nf) => ({
    name: `equilibrium, N_{f} = ${nf}`,
    color: MUTED,
    style: 'dotted',
    x,
    y: x.map(() => (10.5 * nf) / (16 + 10.5 * nf)),
  }));
}

export function ObservableCharts({ runs }: { runs: readonly OpenRun[] }): ReactNode {
  const geometries = [...new Set(runs.map(({ summary }) => summary.settings.geometry))];
  const energies = geometries.map((geometry, place): Group => [
    `energy-${geometry}`,
    geometries.length > 1 ? `Energy, ${runs[place].run}` : 'Energy',
    `Energy${geometry === 'box' ? '' : ' per rapidity'} (${energyUnit(geometry)})`,
    Object.keys(ENERGY_CURVES),
    geometry,
  ]);
  const thermal = thermalShares(runs);
  const groups = [...energies, ...(thermal.length ? [QUARKS] : []), ...RATIOS];
  return (
    <Columns count={3}>
      {groups.map(([id, title, label, names, geometry]) => (
        <Chart
          key={id}
          id={id}
          title={title}
          height={220}
          x={{ label: `${timeSymbol(geometry ? [geometry] : geometries)} (fm)` }}
          y={{ label, include: geometry ? [] : LEAST_RANGE }}
          series={[...seriesOf(runs, names, geometry), ...(id === 'quarks' ? thermal : [])]}
        />
      ))}
    </Columns>
  );
}
