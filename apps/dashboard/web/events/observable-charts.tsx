import type { EventSummary } from '@ektlab/formats';
import type { Geometry } from '@ektlab/transport';
import type { ReactNode } from 'react';
import { Chart } from '../chart/chart.js';
import { seriesColor } from '../design/colors.js';
import { Columns } from '../design/layout.js';
import { SPREAD_NAMES } from '../physics/comparisons.js';
import { timeSymbol } from './event-time.js';
import { energyUnit, symbolOf } from './observable-names.js';

interface RunSummary {
  readonly run: string;
  readonly summary: EventSummary;
}

interface ObservableGroup {
  readonly id: string;
  readonly title: string;
  readonly label: string;
  readonly names: readonly string[];
  /** Leaves out the runs of the other, whose unit differs. */
  readonly geometry?: Geometry;
}

const RATIOS: readonly ObservableGroup[] = [
  { id: 'flow', title: 'Mean transverse flow', label: '⟨v_{T}⟩', names: ['meanFlow'] },
  {
    id: 'equilibrium',
    title: 'Approach to hydrodynamics',
    label: 'Ratio',
    names: ['plOverPt', 'inverseReynolds', 'beyondHydro'],
  },
  {
    id: 'shape',
    title: 'Eccentricities',
    label: 'ε_{n}',
    names: ['eccentricity2', 'eccentricity3'],
  },
  { id: 'harmonics', title: 'Flow harmonics', label: 'v_{n}', names: ['v2', 'v3'] },
  {
    id: 'anisotropy',
    title: 'Momentum anisotropy',
    label: 'ε_{p}',
    names: ['anisotropyRe', 'anisotropyIm'],
  },
];

/** So that a ratio which is only rounding noise, as v₂ is in free streaming, is drawn flat. */
export const LEAST_RANGE = [0, 1e-3];

const ENERGY_CURVES: Readonly<Record<string, string>> = {
  energy: 'total',
  transverseEnergy: 'transverse',
};

/** A colour for each observable, and dashes for the second run. */
export function ObservableCharts({ runs }: { runs: readonly RunSummary[] }): ReactNode {
  const geometries = [...new Set(runs.map(({ summary }) => summary.settings.geometry))];
  const energies = geometries.map((geometry, place) => ({
    id: `energy-${geometry}`,
    title: geometries.length > 1 ? `Energy, ${runs[place].run}` : 'Energy',
    label: `Energy${geometry === 'box' ? '' : ' per rapidity'} (${energyUnit(geometry)})`,
    names: Object.keys(ENERGY_CURVES),
    geometry,
  }));
  return (
    <Columns count={3}>
      {[...energies, ...RATIOS].map(({ id, title, label, names, geometry }) => (
        <Chart
          key={id}
          id={id}
          title={title}
          height={220}
          x={{ label: `${timeSymbol(geometry ? [geometry] : geometries)} (fm)` }}
          y={{ label, include: geometry ? [] : LEAST_RANGE }}
          series={runs.flatMap(
            ({ run, summary: { times, settings, observables, errors } }, place) =>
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
                } as const;
              }),
          )}
        />
      ))}
    </Columns>
  );
}
