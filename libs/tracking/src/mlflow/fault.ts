import type { MlflowServer } from './server.js';

/**
 * A delivery that failed. `passing` faults may go by themselves. A `refused` request concerns one
 * run and leaves the others free to go. A `blocked` delivery needs the user.
 */
export class MlflowFault extends Error {
  constructor(
    message: string,
    readonly kind: 'passing' | 'refused' | 'blocked',
    /** MLflow's `error_code`, the system's, or one of those below. */
    readonly code?: string,
  ) {
    super(message);
  }
}

export const FORBIDDEN = 'PERMISSION_DENIED';
export const TOO_LARGE = 'TOO_LARGE';
export const NOT_THE_API = 'NOT_THE_API';
export const ASKED_TO_WAIT = 'ASKED_TO_WAIT';
export const SILENT = 'SILENT';

export function blocked(message: string, code?: string): MlflowFault {
  return new MlflowFault(message, 'blocked', code);
}

export function hasCode(error: unknown, ...codes: string[]): error is MlflowFault {
  return error instanceof MlflowFault && codes.some((code) => code === error.code);
}

export function faultOfSilence(error: NodeJS.ErrnoException, server: MlflowServer): MlflowFault {
  // undici has its own code for a connection that the other side has closed.
  const code = error.code === 'UND_ERR_SOCKET' ? 'ECONNRESET' : error.code;
  if (/^UND_ERR_\w+_TIMEOUT$/.test(code ?? '')) {
    return new MlflowFault(`no answer: silent for ${server.timeoutMs / 1000} s`, 'passing', SILENT);
  }
  if (!/CERT|SSL|TLS|SIGNATURE|^EPROTO$/.test(code ?? '')) {
    return new MlflowFault(`no answer: ${code ?? error.message}`, 'passing', code);
  }
  return blocked(
    `TLS failed with ${code}; check that the server speaks HTTPS, and MLFLOW_TRACKING_SERVER_CERT_PATH or MLFLOW_TRACKING_CLIENT_CERT_PATH`,
  );
}

export function parseObject(body: string): Record<string, unknown> | undefined {
  try {
    return Object(JSON.parse(body || '{}'));
  } catch {
    return undefined;
  }
}

function credentialsRemedy({ credentialSource }: MlflowServer): string {
  return credentialSource
    ? `check the credentials in ${credentialSource}`
    : 'no credentials were given: set MLFLOW_TRACKING_TOKEN, or MLFLOW_TRACKING_USERNAME and MLFLOW_TRACKING_PASSWORD, or put those two under [mlflow] in ~/.mlflow/credentials';
}

/** MLflow answers a wrong password with 401. Its own 403s are two plain texts. */
function faultOf403(body: string, heading: string, server: MlflowServer): MlflowFault {
  if (body.startsWith('Invalid Host header')) {
    const { host } = new URL(server.address);
    return blocked(
      `HTTP 403; the server does not answer to the name ${host}: add it to its --allowed-hosts`,
    );
  }
  if (body === 'Permission denied' || parseObject(body)?.error_code === FORBIDDEN) {
    return blocked(heading, FORBIDDEN);
  }
  return blocked(
    `${heading}, from a gateway before MLflow; ask whether it admits this machine, and ${credentialsRemedy(server)}`,
  );
}

/** What an answer other than a success means. */
export function faultOfAnswer(status: number, body: string, server: MlflowServer): MlflowFault {
  const reply = parseObject(body);
  const said = server.secrets
    .reduce((message, secret) => message.replaceAll(secret, '…'), String(reply?.message ?? ''))
    .replace(/\p{Cc}+/gu, ' ')
    .slice(0, 200);
  const heading = `HTTP ${status}${said && `: ${said}`}`;
  const code = typeof reply?.error_code === 'string' ? reply.error_code : undefined;

  if (status === 401) return blocked(`HTTP 401; ${credentialsRemedy(server)}`);
  if (status === 403) return faultOf403(body, heading, server);
  if (status === 413) {
    const remedy = "raise the limit of the server's proxy, such as nginx's client_max_body_size";
    return new MlflowFault(`HTTP 413, too large; ${remedy}`, 'refused', TOO_LARGE);
  }
  if (status >= 500 || status === 408 || status === 429) {
    return new MlflowFault(heading, 'passing', code);
  }
  if (code) return new MlflowFault(heading, 'refused', code);
  return blocked(`HTTP ${status}, not from MLflow's API; check the address`, NOT_THE_API);
}
