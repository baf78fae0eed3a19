import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { packageFile } from '@ektlab/base';
import type { FastifyInstance } from 'fastify';
import { SNAPSHOT_ID, type Snapshot } from '../protocol/resources.js';

/** Each file has a route of its own, so that no part of a request ever becomes a path. */
const ASSETS = [
  { route: '/', file: 'index.html', type: 'text/html' },
  { route: '/dashboard.js', file: 'dashboard.js', type: 'text/javascript' },
  { route: '/dashboard.css', file: 'dashboard.css', type: 'text/css' },
] as const;

export async function readAsset(file: (typeof ASSETS)[number]['file']): Promise<string> {
  const url = packageFile(`dist/web/${file}`);
  return readFile(url, 'utf8').catch((cause: unknown) => {
    throw new Error(
      `Cannot read ${fileURLToPath(url)}. Install ektlab again or, in a checkout, run "npm run build".`,
      { cause },
    );
  });
}

/** The element from which a page takes its answers, in place of the server. */
export function snapshotElement(snapshot: Snapshot): string {
  const data = JSON.stringify(snapshot).replaceAll('<', '\\u003C');
  return `<script type="application/json" id="${SNAPSHOT_ID}">${data}</script>`;
}

export async function serveAssets(server: FastifyInstance): Promise<void> {
  for (const { route, file, type } of ASSETS) {
    const text = await readAsset(file);
    server.get(route, (_, reply) => reply.type(`${type}; charset=utf-8`).send(text));
  }
}
