import { lookup } from 'node:dns/promises';
import { statSync } from 'node:fs';
import { isIPv6, type AddressInfo } from 'node:net';
import { hostname } from 'node:os';
import { InputError, isLoopback } from '@ektlab/base';
import { openWorkspace } from '@ektlab/workspace';
import { serveShippedStudies } from './shipped-studies.js';
import { serveSimulations } from './simulation-api.js';
import { createServer, serveResources } from './api.js';
import { serveAssets } from './assets.js';
import { serveEvents } from './events-api.js';
import { guard } from './guards.js';
import { chooseToken } from './token.js';

const DEFAULT_PORT = 4173;
const PORTS_TO_TRY = 20;

export interface DashboardOptions {
  /** The workspace's folder, which need not exist yet. */
  readonly workspace: string;
  /** 0 takes any free port. Without it, the first free one from 4173. */
  readonly port?: number;
  /** 127.0.0.1 unless given. */
  readonly host?: string;
  /** Further names under which browsers reach the server. */
  readonly allowedHosts?: readonly string[];
  /** What every request must show. A random one unless given. */
  readonly token?: string;
}

export interface Dashboard {
  /** The address to open, with the token. */
  readonly url: string;
  close(): Promise<void>;
}

function foreignHost(host: string, cause?: unknown): InputError {
  return new InputError(
    `The host "${host}" is not an address of this machine. Give --host 127.0.0.1, or 0.0.0.0 for all of them.`,
    { cause },
  );
}

function explained(cause: NodeJS.ErrnoException, host: string, port: number): Error {
  const remedy = 'Choose another with --port, or --port 0 for any free one.';
  if (cause.code === 'EADDRINUSE')
    return new InputError(`Port ${port} on ${host} is already in use. ${remedy}`, { cause });
  if (cause.code === 'EACCES')
    return new InputError(`This user may not listen on port ${port}. ${remedy}`, { cause });
  const isForeign = cause.code === 'EADDRNOTAVAIL' || cause.code === 'EAFNOSUPPORT';
  return isForeign ? foreignHost(host, cause) : cause;
}

async function addressOf(host: string): Promise<string> {
  if (!host.trim()) throw foreignHost(host);
  const found = await lookup(host.replace(/^\[(.*)\]$/, '$1')).catch((cause: unknown) => {
    throw foreignHost(host, cause);
  });
  return found.address;
}

/** Serves a workspace, which it only ever reads. */
export async function startDashboard(options: DashboardOptions): Promise<Dashboard> {
  const { host = '127.0.0.1', allowedHosts = [] } = options;
  if (statSync(options.workspace, { throwIfNoEntry: false })?.isDirectory() === false) {
    throw new InputError(`The workspace ${options.workspace} is a file. Give its folder.`);
  }
  const address = await addressOf(host);
  const token = chooseToken(options.token);
  const ownNames = isLoopback(address) ? [] : [hostname()];
  const hosts = [host, ...ownNames, ...allowedHosts];

  const workspace = openWorkspace(options.workspace);
  const server = await createServer();
  server.addHook('onClose', async () => workspace.close());
  guard(server, { hosts, isShared: hosts.length > 1, token });
  await serveAssets(server);
  serveResources(server, workspace);
  serveShippedStudies(server);
  serveEvents(server, workspace.folder);
  serveSimulations(server, workspace);

  const lastPort = options.port ?? DEFAULT_PORT + PORTS_TO_TRY;
  for (let port = options.port ?? DEFAULT_PORT; !server.server.listening; port++) {
    await server.listen({ host: address, port }).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== 'EADDRINUSE' || port === lastPort) throw explained(error, host, port);
    });
  }

  const isWildcard = address === '0.0.0.0' || address === '::';
  const name = isWildcard ? hostname() : isIPv6(host) ? `[${host}]` : host;
  const { port } = server.server.address() as AddressInfo;
  const url = `http://${name}:${port}/?token=${token}`;
  return { url, close: () => server.close() };
}
