import { PassThrough } from 'node:stream';
import type { SimulationRequest } from '@ektlab/simulation';
import { pretrainedFolder } from '@ektlab/surrogates';
import type { Workspace } from '@ektlab/workspace';
import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { encodeJson } from '../protocol/json.js';
import {
  OFFERED_ENSEMBLES,
  SIMULATION_LIMITS as LIMITS,
  type SimulationOrder,
} from '../protocol/simulation.js';
import { findExperiment, parse } from './api.js';
import { Refusal } from './refusal.js';
import { simulateInChild } from '../simulation/child.js';
import { inPageWords } from '../simulation/page-wording.js';

const INTERVALS = 20;
/** Fewer than `evolve` takes, since somebody waits, and a chart cannot show an error of 1%. */
const PROBE_SAMPLES = 4096;

const formulaSchema = z
  .string()
  .max(LIMITS.formulaLength, `Use at most ${LIMITS.formulaLength} characters.`);

const sizes = z.array(z.number().positive()).min(1).max(LIMITS.sizes);
// The page sorts a list, so the place of a fault in it would mislead.
const sizesSchema = z.custom<number[]>(
  (list) => sizes.safeParse(list).success,
  `Give 1 to ${LIMITS.sizes} positive numbers with no unit, such as 1, 2, 4.`,
);

const orderSchema: z.ZodType<SimulationOrder> = z
  .strictObject({
    formula: formulaSchema,
    quarks: formulaSchema.optional(),
    ensemble: z.union([z.enum(OFFERED_ENSEMBLES), z.number().int()]),
    lambda: z.number('Give a positive number, such as 10.').positive().optional(),
    end: z.number(`Give a time above 0, up to ${LIMITS.end}.`).positive().max(LIMITS.end),
    expansion: z.boolean(),
    extrapolate: z.boolean().optional(),
    photons: sizesSchema.optional(),
    dileptons: sizesSchema.optional(),
  })
  .refine(({ end, expansion }) => !expansion || end > 1, {
    path: ['end'],
    message: 'An expansion starts at τ = 1. Give a later end.',
  });

/** The times crowd towards the start, where the state changes fastest. */
function timesOf({ end, expansion }: SimulationOrder): number[] {
  return Array.from({ length: INTERVALS + 1 }, (_, i) =>
    expansion ? end ** (i / INTERVALS) : (end * i ** 2) / INTERVALS ** 2,
  );
}

/** No text from a request ever names a file: an ensemble is a known name, or an experiment's id. */
function modelOf(
  workspace: Workspace,
  ensemble: string | number,
): { folder: string; name: string } {
  if (typeof ensemble === 'string') return { folder: pretrainedFolder(ensemble), name: ensemble };
  const { name } = findExperiment(workspace, ensemble);
  const folder = workspace.ensembleFolder(name);
  if (!folder) throw new Refusal(409, `The experiment "${name}" has no ensemble yet.`);
  return { folder, name };
}

export function serveSimulations(server: FastifyInstance, workspace: Workspace): void {
  const running = new Set<Promise<void>>();
  // Closing the server cuts its connections, which cancels their work.
  server.addHook('onClose', () => Promise.all(running));

  server.post('/api/simulations', (httpRequest, reply) => {
    const order = parse(orderSchema, httpRequest.body);
    const model = modelOf(workspace, order.ensemble);
    const request: SimulationRequest = {
      formula: order.formula,
      quarks: order.quarks,
      model: model.folder,
      lambda: order.lambda,
      times: timesOf(order),
      expansion: order.expansion ? 'bjorken' : undefined,
      extrapolate: order.extrapolate,
      photons: order.photons,
      dileptons: order.dileptons,
      probeSamples: PROBE_SAMPLES,
      workers: 1,
    };
    if (running.size >= LIMITS.atOnce) {
      throw new Refusal(
        429,
        `${LIMITS.atOnce} simulations are running already. Cancel one, or wait for it.`,
      );
    }
    const lines = new PassThrough();
    const cancel = new AbortController();
    reply.raw.once('close', () => cancel.abort());
    const work = simulateInChild(request, {
      seconds: LIMITS.seconds,
      signal: cancel.signal,
      onEvent(event) {
        const worded = 'message' in event && { message: inPageWords(event.message, model) };
        lines.write(`${encodeJson({ ...event, ...worded })}\n`);
      },
    }).then(() => {
      running.delete(work);
      lines.end();
    });
    running.add(work);
    return reply.type('application/x-ndjson').send(lines);
  });
}
