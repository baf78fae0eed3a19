// An event's photons and dileptons are a group each in its HDF5 file, with the names of the JSON.
import type { Hdf5Dataset } from '@ektlab/io';
import type { EventSpectra } from '@ektlab/probes';

/** The dataset of each group that lists the momenta or masses. All others are [time][value]. */
export const SPECTRUM_AXES = { photons: 'pt', dileptons: 'mass' } as const;

const RATIOS = /^(v\d|polarisation)/;

type Rows = readonly (readonly number[])[];

interface ListedSpectrum {
  readonly probe: keyof EventSpectra;
  /** The momenta or masses. */
  readonly values: readonly number[];
  readonly quantities: Readonly<Record<string, Rows>>;
}

/** Those that an event has, in one form. */
export function listSpectra({ photons, dileptons }: EventSpectra): ListedSpectrum[] {
  const listed: ListedSpectrum[] = [];
  if (photons) {
    const { pt: values, ...quantities } = photons;
    listed.push({ probe: 'photons', values, quantities });
  }
  if (dileptons) {
    const { mass: values, ...quantities } = dileptons;
    listed.push({ probe: 'dileptons', values, quantities });
  }
  return listed;
}

export function spectrumDatasets(
  spectra: EventSpectra,
  isBox: boolean,
): Record<string, Hdf5Dataset> {
  const datasets: Record<string, Hdf5Dataset> = {};
  for (const { probe, values, quantities } of listSpectra(spectra)) {
    const axis = { data: Float64Array.from(values), attributes: { units: 'GeV' } };
    datasets[`${probe}/${SPECTRUM_AXES[probe]}`] = axis;
    for (const [name, rows] of Object.entries(quantities)) {
      datasets[`${probe}/${name}`] = {
        data: Float64Array.from(rows.flat()),
        shape: [rows.length, values.length],
        attributes: { units: RATIOS.test(name) ? '1' : `GeV^-2${isBox ? '/fm' : ''}` },
      };
    }
  }
  return datasets;
}
