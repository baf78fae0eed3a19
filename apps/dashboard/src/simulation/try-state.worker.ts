/** A child process that evolves one formula with an ensemble, and then with the solver. */
import { angularMean, flavoursOf, mapSpecies, type Grid } from '@ektlab/grids';
import type { Physics } from '@ektlab/kernels';
import {
  simulate,
  type SimulationFrame,
  type SimulationOptions,
  type SimulationRequest,
} from '@ektlab/simulation';
import type {
  Side,
  SimulatedFrame,
  SimulationEvent,
  SpeciesFrame,
} from '../protocol/simulation.js';

const warned = new Set<string>();

function send(event: SimulationEvent): void {
  process.send?.(event);
}

/** An f that only stands in for the state is left out. */
function averaged(frame: SimulationFrame, standsIn: boolean): SimulatedFrame {
  const { t, grid, moments, errors, bands, quarks, quarkErrors, quarkBands } = frame;
  const [f, fError] = [frame.f, frame.fError].map((values) =>
    values && !standsIn ? mapSpecies(grid, values, (own, part) => [...angularMean(own, part)]) : [],
  );
  const spectrum = (species: number): Omit<SpeciesFrame, 'moments'> => ({
    t,
    p: [...grid.p],
    f: f.at(species) ?? [],
    fError: fError.at(species),
  });
  return {
    ...spectrum(0),
    moments,
    errors,
    bands,
    quarks: quarks && { ...spectrum(1), moments: quarks, errors: quarkErrors, bands: quarkBands },
    photons: frame.photons,
    dileptons: frame.dileptons,
  };
}

async function runSide(
  side: Side,
  request: SimulationRequest,
  onStart?: SimulationOptions['onStart'],
): Promise<void> {
  let percent = -1;
  let standsIn = false;
  try {
    const { seconds } = await simulate(request, {
      onStart(found) {
        standsIn = found.reducedTo !== undefined;
        onStart?.(found);
      },
      onFrame(frame) {
        send({ kind: 'frame', side, frame: averaged(frame, standsIn) });
      },
      onProgress(fraction) {
        if (Math.floor(100 * fraction) > percent) send({ kind: 'progress', side, fraction });
        percent = Math.floor(100 * fraction);
      },
      onWarning(message) {
        if (!warned.has(message)) send({ kind: 'warning', message });
        warned.add(message);
      },
    });
    send({ kind: 'finished', side, seconds });
  } catch (error) {
    send({ kind: 'failed', message: error instanceof Error ? error.message : String(error) });
  }
}

async function compare(request: SimulationRequest): Promise<void> {
  let prepared: { grid: Grid; physics: Physics } | undefined;
  await runSide('ensemble', request, (found) => {
    prepared = found;
    send({
      kind: 'started',
      times: request.times,
      lambda: found.physics.lambda,
      nf: flavoursOf(found.grid.plasma),
      shape: found.grid.shape,
      isotropic: found.grid.symmetry === 'isotropic',
      reduced: found.reducedTo !== undefined,
    });
  });
  // Where the ensemble broke down on the way, the solver still shows what should have happened.
  if (!prepared) return;
  const { grid, physics } = prepared;
  await runSide('solver', { ...request, ...physics, grid: grid.nodes, model: undefined });
}

process.once('disconnect', () => process.exit());
process.once('message', async (request: SimulationRequest) => {
  await compare(request);
  process.send?.('end');
});
