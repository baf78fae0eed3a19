/** A child process that evolves one formula with an ensemble, and then with the solver. */
import { angularMean, type Grid } from '@ektlab/grids';
import type { Physics } from '@ektlab/kernels';
import {
  simulate,
  type SimulationFrame,
  type SimulationOptions,
  type SimulationRequest,
} from '@ektlab/simulation';
import type { Side, SimulatedFrame, SimulationEvent } from '../protocol/simulation.js';

const warned = new Set<string>();

function send(event: SimulationEvent): void {
  process.send?.(event);
}

function averaged({ t, grid, f, fError, moments, errors, bands }: SimulationFrame): SimulatedFrame {
  const mean = (values: Float64Array): number[] => [...angularMean(grid, values)];
  return { t, p: [...grid.p], f: mean(f), fError: fError && mean(fError), moments, errors, bands };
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
      onFrame(whole) {
        const frame = { ...averaged(whole), ...(standsIn && { f: [], fError: undefined }) };
        send({ kind: 'frame', side, frame });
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
