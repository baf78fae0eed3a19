import type { StateRequest } from '@ektlab/simulation';

/** Computes a result and, if there is an `out`, saves it there. A file in the way is refused first. */
export async function computeAndSave<Result>(
  { out, overwrite }: { readonly out?: string; readonly overwrite?: boolean },
  request: StateRequest,
  compute: () => Promise<Result>,
  save: (path: string, result: Result & { request?: string }) => Promise<void>,
): Promise<Result> {
  if (out === undefined) return compute();
  const { withStateOutput } = await import('@ektlab/runner');
  return withStateOutput({ out, overwrite }, request, async (record) => {
    const result = await compute();
    await save(out, { ...result, request: record });
    return result;
  });
}
