import { InputError } from '@ektlab/base';
import { writeStateFile } from '@ektlab/formats';
import type { KernelEvaluation, Simulation } from './request.js';

/** The fingerprint of what was asked for, which an HDF5 file records. */
interface Recorded {
  readonly request?: string;
}

/** Writes f with both rates, as .csv or .h5. */
export function saveKernelEvaluation(
  path: string,
  { grid, f, rates, physics, request }: KernelEvaluation & Recorded,
): Promise<void> {
  const columns = { f, dfdt_elastic: rates.elastic, dfdt_inelastic: rates.inelastic };
  return writeStateFile(path, [{ grid, columns }], { ...physics, ...(request && { request }) });
}

/** Refuses to pass off as f what only stands in for a model's moments. */
export function assertHoldsState({ reducedTo }: Pick<Simulation, 'reducedTo'>): void {
  if (!reducedTo) return;
  throw new InputError(
    `The model evolves only ${reducedTo.join(', ')}, so there is no f to write. Use --json in place of --out, or the solver.`,
  );
}

/** Writes f at every time, as .csv or .h5. Without an error, as from the solver or one member, f_error is 0. */
export async function saveSimulation(
  path: string,
  simulation: Pick<Simulation, 'frames' | 'physics' | 'reducedTo'> & Recorded,
): Promise<void> {
  assertHoldsState(simulation);
  const { frames, physics, request } = simulation;
  const zeros = new Float64Array(frames[0].grid.size);
  const records = frames.map(({ t, grid, f, fError = zeros }) => ({
    t,
    grid,
    columns: { f, f_error: fError },
  }));
  return writeStateFile(path, records, { ...physics, ...(request && { request }) });
}
