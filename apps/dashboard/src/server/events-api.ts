import { join } from 'node:path';
import type { FastifyInstance } from 'fastify';
import { EventCatalogue, type StoredEvent } from '@ektlab/events';
import { z } from 'zod';
import { frameAt, type EventFrames, type EventListing } from '../protocol/events.js';
import { batchesOf } from '../resources/event-batches.js';
import { kinshipOf, readMaps, type OpenResult } from '../resources/event-maps.js';
import { routesOf } from './api.js';
import { Refusal } from './refusal.js';

/** How long the list waits for files that are slow to read. The page says how many are left. */
const PATIENCE_MS = 400;

const oneOrTwo = z.union([z.string().transform((name) => [name]), z.array(z.string()).max(2)]);
const fileSchema = z.object({ file: z.string() });
const framesSchema = z.object({ file: oneOrTwo, time: z.coerce.number() });
const batchesSchema = z.object({ run: oneOrTwo, time: z.coerce.number().optional() });

/** The routes for the results of `ektlab transport`. They open no file that the list does not name. */
export function serveEvents(server: FastifyInstance, workspace: string): void {
  const catalogue = new EventCatalogue(workspace);
  server.addHook('onClose', async () => catalogue.close());

  async function open(files: readonly string[]): Promise<(StoredEvent & OpenResult)[]> {
    const { events } = await catalogue.list(0);
    return files.map((file) => {
      const stored = events.find((event) => event.file === file);
      if (!stored?.summary)
        throw new Refusal(404, stored?.error ?? 'The workspace has no such event.');
      return { ...stored, summary: stored.summary, path: join(workspace, file) };
    });
  }

  const get = routesOf(server);
  server.get('/api/events', async (): Promise<EventListing> => {
    const { events, unread } = await catalogue.list(PATIENCE_MS);
    return { events: events.map((event) => ({ ...event, summary: undefined })), unread };
  });
  get('events/summary', fileSchema, async ({ file }) => (await open([file]))[0].summary);
  get('events/batches', batchesSchema, async ({ run, time }) =>
    batchesOf((await catalogue.list(0)).events, run, time),
  );
  get('events/maps', framesSchema, async ({ file, time }): Promise<EventFrames> => {
    const results = await open(file);
    const hasQuarks = results.some(({ summary }) => summary.settings.nf);
    const runs = results
      .filter(({ summary }) => frameAt(summary.times, time) >= 0)
      .map(async (result) => ({
        file: result.file,
        modifiedAt: result.modifiedAt,
        maps: await readMaps(result, time, hasQuarks),
      }));
    return {
      time,
      runs: await Promise.all(runs),
      kinship: results.length > 1 ? await kinshipOf(results[0], results[1]) : undefined,
    };
  });
}
