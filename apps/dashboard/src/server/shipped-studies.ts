// A pretrained ensemble may come with its study: the snapshot that a report of its experiment holds.
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { PRETRAINED, pretrainedFolder } from '@ektlab/surrogates';
import type { FastifyInstance } from 'fastify';
import { decodeJson } from '../protocol/json.js';
import type { Overview, ShippedStudies, Snapshot, Trials } from '../protocol/resources.js';
import { readAsset, snapshotElement } from './assets.js';

export const STUDY_FILE = 'study.json.gz';
/** Raise it when the views can no longer show the answers that are shipped. */
export const STUDY_VERSION = 1;

const pathOf = (name: string): string => join(pretrainedFolder(name), STUDY_FILE);

async function readStudy(name: string): Promise<Snapshot> {
  const { version, ...snapshot } = JSON.parse(gunzipSync(await readFile(pathOf(name))).toString());
  if (version === STUDY_VERSION) return snapshot;
  throw new Error(
    `${pathOf(name)} has format version ${version}, not ${STUDY_VERSION}. Install ektlab again.`,
  );
}

function searchOf({ answers }: Snapshot): Trials {
  const [{ studies }] = decodeJson<Overview>(answers.overview.text).experiments;
  return decodeJson(answers[`studies/${studies[0].id}/trials`].text);
}

export function serveShippedStudies(server: FastifyInstance): void {
  const names = PRETRAINED.filter((name) => existsSync(pathOf(name)));
  server.get('/api/pretrained', (): Promise<ShippedStudies> =>
    Promise.all(names.map(async (name) => ({ name, search: searchOf(await readStudy(name)) }))),
  );
  for (const name of names) {
    server.get(`/study-${name}`, async (_, reply) => {
      const element = snapshotElement(await readStudy(name));
      const page = (await readAsset('index.html')).replace('</body>', (end) => element + end);
      return reply.type('text/html; charset=utf-8').send(page);
    });
  }
}
