/** Which quantities of a probe share a chart. */
import type { Geometry } from '@ektlab/transport';
import { THERMAL_NAME, type ProbeNames } from '../physics/probes.js';
import type { ChartGroup } from './chart-groups.js';

const THERMAL_NOTE = 'The thermal plasma has the same e and flow in every cell.';

/** `growth` is drawn over time, and the others over the momentum or the mass. */
export function spectrumGroups({
  probe,
  title,
  measure,
}: ProbeNames): Record<'spectrum' | 'growth' | 'flow' | 'detail', ChartGroup> {
  const label = (geometry: Geometry): string =>
    `dN/(${measure}${geometry === 'box' ? ' dz' : ''}) (GeV^{−2}${geometry === 'box' ? '/fm' : ''})`;
  const yields = { label, names: ['yield', 'thermal'], curves: [probe, THERMAL_NAME] };
  const details = {
    photons: {
      id: 'photons-processes',
      title: 'Photons by process',
      label,
      scale: 'log',
      names: ['scattering', 'collinear'],
      curves: ['scattering', 'collinear'],
      note: 'Scattering is q g → q γ and q q̄ → g γ. Collinear photons are radiated in soft scatterings.',
    },
    dileptons: {
      id: 'dileptons-polarisation',
      title: 'Polarisation of the dileptons',
      label: 'λ_{θ}',
      names: ['polarisation'],
      curves: ['λ_{θ}'],
      note: 'In the Collins–Soper frame. It is −1/3 for quarks across the beam, and +1 along it.',
    },
  } as const;
  return {
    spectrum: {
      ...yields,
      id: probe,
      title: `Spectrum of the ${probe}`,
      scale: 'log',
      note: THERMAL_NOTE,
    },
    growth: { ...yields, id: `${probe}-growth`, title: `${title} over time`, scale: 'linear' },
    flow: {
      id: `${probe}-flow`,
      title: `Flow of the ${probe}`,
      label: 'v_{n}',
      names: ['v2', 'v3'],
      note: 'Against each event’s own plane, at its last time.',
    },
    detail: details[probe],
  };
}
