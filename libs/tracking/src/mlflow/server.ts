import { readFileSync } from 'node:fs';
import type { ConnectionOptions } from 'node:tls';
import { InputError } from '@ektlab/base';
import { credentialsOf, type Credentials, type Environment } from './credentials.js';

/** How to reach an MLflow server. Only `address` may be stored or printed. */
export interface MlflowServer extends Credentials {
  readonly address: string;
  /** One of the server's workspaces, which keep teams apart. */
  readonly workspace?: string;
  readonly tls: ConnectionOptions;
  /** How long a request may go without a sign of life. */
  readonly timeoutMs: number;
}

/** An address without its user, password and query, even if it is too malformed to parse. */
export function withoutSecrets(uri: string): string {
  return uri.replace(/^(\s*[a-z][\w+.-]*:\/\/)?[^]*@/i, '$1').replace(/[?#][^]*$/, '');
}

function parseUri(uri: string, place: string): URL {
  const url = URL.canParse(uri) ? new URL(uri) : undefined;
  const isHttp = url?.protocol === 'http:' || url?.protocol === 'https:';
  // A password with a bare slash would pass for a port and a path, and be printed as those.
  if (isHttp && !`${url.pathname}${url.search}${url.hash}`.includes('@')) return url;
  const remedy = /^https?:.*@/i.test(uri)
    ? 'Percent-encode its password, or move that to MLFLOW_TRACKING_PASSWORD.'
    : 'Give the address of an `mlflow server`, such as http://localhost:5000.';
  throw new InputError(`${place} is "${withoutSecrets(uri)}", which is no HTTP address. ${remedy}`);
}

function workspaceOf(environment: Environment): string | undefined {
  const name = environment.MLFLOW_WORKSPACE?.trim();
  if (!name || /^[a-z0-9]([-a-z0-9]*[a-z0-9])?$/.test(name)) return name || undefined;
  throw new InputError(
    `MLFLOW_WORKSPACE is ${JSON.stringify(name)}. Give a name of small letters, digits and hyphens.`,
  );
}

function readCertificate(environment: Environment, variable: string): Buffer | undefined {
  const path = environment[variable];
  try {
    return path ? readFileSync(path) : undefined;
  } catch {
    throw new InputError(`${variable} is "${path}", which cannot be read. Give a PEM file.`);
  }
}

/** The server of `MLFLOW_TRACKING_URI`, or else the configured one, if there is either. */
export function findMlflowServer(
  configured: string | undefined,
  environment: Environment,
): MlflowServer | undefined {
  const variable = environment.MLFLOW_TRACKING_URI?.trim();
  const uri = variable || configured;
  if (!uri) return undefined;
  const url = parseUri(uri, variable ? 'MLFLOW_TRACKING_URI' : 'tracking.mlflow');
  const client = readCertificate(environment, 'MLFLOW_TRACKING_CLIENT_CERT_PATH');
  const seconds = Number(environment.MLFLOW_HTTP_REQUEST_TIMEOUT);
  return {
    address: `${url.origin}${url.pathname}`.replace(/\/+$/, ''),
    workspace: workspaceOf(environment),
    ...credentialsOf(url, environment),
    tls: {
      ca: readCertificate(environment, 'MLFLOW_TRACKING_SERVER_CERT_PATH'),
      cert: client,
      key: client,
      rejectUnauthorized: !/^(true|1)$/i.test(environment.MLFLOW_TRACKING_INSECURE_TLS ?? ''),
    },
    timeoutMs: 1000 * (seconds > 0 ? Math.min(seconds, 86_400) : 30),
  };
}
