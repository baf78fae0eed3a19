import { join } from 'node:path';
import type { FastifyInstance } from 'fastify';
import { EventCatalogue, type StoredEvent } from '@ektlab/events';
import { readEventSummary, type EventSummary } from '@ektlab/formats';
import { z } from 'zod';
import {
  frameAt,
  type BatchProfiles,
  type EventFrames,
  type EventListing,
} from '../protocol/events.js';
import { isSliced, placesAlong, reaches, type Cut } from '../protocol/planes.js';
import type { RunSpectra, SpectraOrder } from '../protocol/spectra.js';
import { batchesOf } from '../resources/event-batches.js';
import { kinshipOf, readMaps, type OpenResult } from '../resources/event-maps.js';
import { ProfileReader } from '../resources/event-profiles.js';
import { SpectrumReader } from '../resources/event-spectra.js';
import { parse, routesOf } from './api.js';
import { Refusal } from './refusal.js';

/** How long the list waits for files that are slow to read. The page says how many are left. */
const PATIENCE_MS = 400;

const NUMBER = 'Give one number, such as 0.5.';
const number = z.string(NUMBER).trim().min(1, NUMBER).transform(Number).pipe(z.number(NUMBER));
const oneOrTwo = z.union(
  [z.string().transform((name) => [name]), z.array(z.string()).max(2, 'Give one or two names.')],
  'Give one or two names.',
);
const fileSchema = z.object({ file: z.string() });
const framesSchema = z
  .object({ file: oneOrTwo, time: number, eta: number.optional(), y: number.optional() })
  .refine(
    ({ eta, y }) => eta === undefined || y === undefined,
    'Give eta for a slice or y for an x-η plane, but not both.',
  );
const batchesSchema = z.object({ run: oneOrTwo, time: number.optional() });
const PROFILE = 'Give the name of a profile, such as energy.';
const profilesSchema = z.object({
  run: oneOrTwo,
  time: number,
  name: z.string(PROFILE).regex(/^[a-z]\w*$/i, PROFILE),
});
const spectraSchema: z.ZodType<SpectraOrder> = z.strictObject({
  runs: z
    .array(z.strictObject({ run: z.string(), events: z.array(z.string()).optional() }))
    .max(2, 'Give one or two runs.'),
});
/** Room for the names of some hundred thousand events. */
const SPECTRA_BODY_LIMIT = 2 ** 23;

/** The plane that is asked for, which the first of the runs on slices must have. */
function cutOf({ eta, y }: { eta?: number; y?: number }, summaries: EventSummary[]): Cut {
  const cut: Cut = y === undefined ? { axis: 'z', at: eta ?? 0 } : { axis: 'y', at: y };
  const key = y === undefined ? 'eta' : 'y';
  const lattice = summaries.find(isSliced)?.lattice;
  if (!lattice) {
    if (y === undefined) return cut;
    throw new Refusal(400, 'y: The event has no slices, and so no x-η plane. Leave y out.');
  }
  const places = placesAlong(lattice, cut.axis);
  const [first, last] = [places[0], places[places.length - 1]];
  if (reaches(lattice, cut)) return cut;
  if ((eta ?? y) === undefined) return { ...cut, at: first > 0 ? first : last };
  throw new Refusal(
    400,
    `${key}: The event has no plane at ${cut.at}. Give a value from ${first} to ${last}.`,
  );
}

/** The routes for the results of `ektlab transport`. They open no file that the list does not name. */
export function serveEvents(server: FastifyInstance, workspace: string): void {
  const catalogue = new EventCatalogue(workspace);
  const profiles = new ProfileReader(workspace);
  const spectra = new SpectrumReader(workspace);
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
  get('events/summary', fileSchema, async ({ file }) => {
    const [{ path, summary }] = await open([file]);
    return isSliced(summary) ? readEventSummary(path) : summary;
  });
  get('events/batches', batchesSchema, async ({ run, time }) =>
    batchesOf((await catalogue.list(0)).events, run, time),
  );
  get(
    'events/profiles',
    profilesSchema,
    async ({ name, time, ...asked }): Promise<BatchProfiles> => {
      const { events } = await catalogue.list(0);
      const runs = asked.run.map(async (run) => {
        const own = events.filter((event) => event.run === run);
        return { run, events: await profiles.read(own, name, time) };
      });
      const answer = { name, time, runs: await Promise.all(runs) };
      const isDue = events.some(
        ({ run, summary }) =>
          asked.run.includes(run) &&
          summary &&
          isSliced(summary) &&
          frameAt(summary.times, time) >= 0,
      );
      if (isDue && answer.runs.every((run) => run.events.length === 0))
        throw new Refusal(400, `name: No event has the profile "${name}". ${PROFILE}`);
      return answer;
    },
  );
  server.post(
    '/api/events/spectra',
    { bodyLimit: SPECTRA_BODY_LIMIT },
    async ({ body }): Promise<RunSpectra[]> => {
      const { runs } = parse(spectraSchema, body);
      const { events } = await catalogue.list(0);
      return Promise.all(runs.map((run) => spectra.read(events, run)));
    },
  );
  get('events/maps', framesSchema, async ({ file, time, ...place }): Promise<EventFrames> => {
    const results = await open(file);
    const summaries = results.map(({ summary }) => summary);
    const cut = cutOf(place, summaries);
    const timely = results.filter(({ summary }) => frameAt(summary.times, time) >= 0);
    if (timely.length === 0) {
      const times = summaries[0].times.join(', ');
      throw new Refusal(400, `time: The event has no map at ${time}. Give one of ${times}.`);
    }
    const hasQuarks = summaries.some(({ settings }) => settings.nf);
    const runs = timely
      .filter(({ summary }) => reaches(summary.lattice, cut))
      .map(async (result) => ({
        file: result.file,
        modifiedAt: result.modifiedAt,
        maps: await readMaps(result, time, cut, hasQuarks),
      }));
    const isPair = summaries.filter(({ lattice }) => reaches(lattice, cut)).length > 1;
    return {
      time,
      cut,
      runs: await Promise.all(runs),
      kinship: isPair ? await kinshipOf(results[0], results[1], cut) : undefined,
    };
  });
}
