import type { StoredEvent } from '@ektlab/events';
import { listSpectra, readEventSpectra } from '@ektlab/formats';
import type { EventSpectra } from '@ektlab/probes';
import { hasSpectra } from '../protocol/events.js';
import type { Probe, RunSpectra, SpectraOrder } from '../protocol/spectra.js';
import { meanSpectrum, type StoredSpectrum } from './mean-spectrum.js';
import { ResultCache } from './result-cache.js';

/** Reads the spectra of a run's events, and keeps them for the means of other choices among them. */
export class SpectrumReader {
  readonly #cache: ResultCache<EventSpectra>;

  constructor(workspace: string) {
    this.#cache = new ResultCache(workspace);
  }

  async read(
    all: readonly StoredEvent[],
    order: SpectraOrder['runs'][number],
  ): Promise<RunSpectra> {
    const { run } = order;
    const chosen = order.events && new Set(order.events);
    const found: Record<Probe, StoredSpectrum[]> = { photons: [], dileptons: [] };
    let count = 0;
    for (const stored of all) {
      const { summary } = stored;
      if (!summary || stored.run !== run || chosen?.has(stored.event) === false) continue;
      count++;
      if (!hasSpectra(summary)) continue;
      const { times, settings } = summary;
      for (const own of listSpectra(await this.#cache.partOf(stored, 'spectra', readEventSpectra)))
        found[own.probe].push({ ...own, times, geometry: settings.geometry });
    }
    return {
      run,
      count,
      photons: meanSpectrum(found.photons),
      dileptons: meanSpectrum(found.dileptons),
    };
  }
}
