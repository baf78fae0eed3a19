import { join } from 'node:path';
import type { Simulation, StateRequest } from '@ektlab/simulation';
import { CLIENT_FOLDER } from './client.js';

/**
 * Computes a result and, if there is an `out`, saves it there. A file in the way is refused first.
 * A client gets a copy, unless a model has only moments to give.
 */
export async function computeAndSave<Result extends Pick<Simulation, 'seconds' | 'reducedTo'>>(
  { out, overwrite }: { readonly out?: string; readonly overwrite?: boolean },
  request: StateRequest,
  compute: () => Promise<Result>,
  save: (path: string, result: Result & { request?: string }) => Promise<void>,
): Promise<Result> {
  async function computeForClient(): Promise<Result> {
    const result = await compute();
    if (CLIENT_FOLDER && !result.reducedTo) await save(join(CLIENT_FOLDER, 'state.h5'), result);
    return result;
  }
  if (out === undefined) return computeForClient();
  const { withStateOutput } = await import('@ektlab/runner');
  return withStateOutput({ out, overwrite }, request, async (record) => {
    const result = await computeForClient();
    await save(out, { ...result, request: record });
    return result;
  });
}
