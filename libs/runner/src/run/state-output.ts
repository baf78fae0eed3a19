import { statSync } from 'node:fs';
import { VERSION } from '@ektlab/base';
import { assertStateFileWritable } from '@ektlab/formats';
import { hashFile } from '@ektlab/jobs';
import type { StateRequest } from '@ektlab/simulation';
import { fingerprintOf, REVISIONS, withOutputFile } from '@ektlab/workspace';
import { memberHashes } from './members.js';

/** Files count by their content. A state from a pipe cannot be read twice, and so has no record. */
async function fingerprintOfRequest(request: StateRequest): Promise<string | undefined> {
  const { input, model } = request;
  if (input !== undefined && !statSync(input, { throwIfNoEntry: false })?.isFile())
    return undefined;
  // A file that cannot be read is left to its reader, which names the fault.
  const unread = (): undefined => undefined;
  return fingerprintOf({
    ...request,
    VERSION,
    REVISIONS,
    workers: undefined,
    input: input && (await hashFile(input).catch(unread)),
    model: model && (await memberHashes(model).catch(unread))?.flat(),
  });
}

/** Does the `work` of `kernel` or `evolve`, which saves to `out` with the record that it is given. */
export async function withStateOutput<T>(
  { out, overwrite }: { readonly out: string; readonly overwrite?: boolean },
  request: StateRequest,
  work: (record?: string) => Promise<T>,
): Promise<T> {
  assertStateFileWritable(out, request.input);
  const record = await fingerprintOfRequest(request);
  return withOutputFile(out, { overwrite, request: record }, () => work(record));
}
