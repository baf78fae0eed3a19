import { decodeJson } from '../../src/protocol/json.js';
import { SNAPSHOT_ID, type Snapshot } from '../../src/protocol/resources.js';

const embedded = document.getElementById(SNAPSHOT_ID)?.textContent;

/** Present in an HTML report, where it stands in for the server. */
export const SNAPSHOT: Snapshot | undefined = embedded ? JSON.parse(embedded) : undefined;

export class ServerGone extends Error {
  constructor(cause?: unknown) {
    super('The server does not answer.', { cause });
  }
}

function refusal(text: string): Error {
  try {
    return new Error(decodeJson<{ message: string }>(text).message);
  } catch (cause) {
    // Only a proxy that has lost the server answers in anything but JSON.
    return new ServerGone(cause);
  }
}

/** A successful response; a failure is thrown with the server's own message. A `body` is posted as JSON. */
export async function request(
  path: string,
  body?: object,
  signal?: AbortSignal,
): Promise<Response> {
  const post = body && {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(body),
  };
  const response = await fetch(`api/${path}`, { ...post, signal }).catch((cause: unknown) => {
    throw new ServerGone(cause);
  });
  if (!response.ok) throw refusal(await response.text());
  return response;
}

export async function requestJson<T>(path: string, body?: object): Promise<T> {
  if (!SNAPSHOT) return decodeJson(await (await request(path, body)).text());
  const answer = SNAPSHOT.answers[path.split('?')[0]];
  if (!answer) throw new Error('This report leaves that out. The dashboard has it.');
  if (!answer.ok) throw refusal(answer.text);
  return decodeJson(answer.text);
}
