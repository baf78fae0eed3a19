// The parts of `runTransport` that read and write, for a program's own use. Each checks its arguments.
import * as formats from '@ektlab/formats';
import { having, parseOptions } from '@ektlab/base/parse';
import type { Lattice } from '@ektlab/transport';
import { z } from 'zod';
import { requestSchema } from './request/schema.js';

const { input, step, etaStep, etaAxis, slice, energy, out, format } = requestSchema.shape;

const readOptions = z.strictObject({
  time: z.number(),
  isBox: z.boolean().optional(),
  step,
  etaStep,
  etaAxis,
  slice,
});

/**
 * Finds the events in files of TRENTo, TRENTo-3D, McDIPPER, KoMPoST, IP-Glasma, MUSIC or ektlab, told
 * apart by content. A file that cannot be read counts as one event, whose `read` rejects.
 */
export async function openEvents(paths: readonly string[]): Promise<formats.EventList> {
  const schema = z.object({ paths: input.unwrap() });
  const list = await formats.openEvents(parseOptions('openEvents', schema, { paths }).paths);
  const events = list.events.map((event): typeof event => ({
    ...event,
    read: async (options) => event.read(parseOptions('read', readOptions, options)),
  }));
  return { ...list, events };
}

/** The event whose T^ττ, in GeV/fm³, is a formula in x, y and, on a lattice with slices, eta. */
export function formulaEvent(formula: string, lattice: Lattice): formats.NamedEvent {
  const schema = z.object({
    formula: energy.unwrap(),
    lattice: having<Lattice>('nx', 'a lattice, as squareLattice(size, cells) returns'),
  });
  parseOptions('formulaEvent', schema, { formula, lattice });
  return formats.formulaEvent(formula, lattice);
}

const writeSchema = z.object({
  path: out.unwrap(),
  result: having<formats.EventResult>('frames', 'what evolveEvent gives'),
  format,
});

/** Writes an evolved event, whole or not at all. Text is gzipped if the path ends in .gz. */
export async function writeEvent(
  path: string,
  result: formats.EventResult,
  format?: formats.EventFormat,
): Promise<void> {
  parseOptions('writeEvent', writeSchema, { path, result, format });
  return formats.writeEvent(path, result, format);
}
