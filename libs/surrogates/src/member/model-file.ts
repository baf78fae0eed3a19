import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { InputError, mapValues, writeAtomically } from '@ektlab/base';
import { INTERPOLATIONS, SCREENINGS } from '@ektlab/kernels';
import { decodeNetwork, encodeNetwork } from '@ektlab/networks';
import { z } from 'zod';
import { familyNameSchema } from '../families/registry.js';
import { TARGETS, type Model } from '../family/model.js';
import { neighbourhoodSchema } from '../state/neighbourhood.js';
import { DESCRIPTORS, QUARK_DESCRIPTORS } from '../state/descriptors.js';
import { ATTACHMENT_FILE, loadAttachment } from './attachment-file.js';

const MODEL_VERSION = 7;

/** The earliest version that holds the model. A release that would misread it then refuses it. */
function versionOf({ grid, attachment, couplings, network, details }: Model): number {
  if (Object(details).design?.veil) return MODEL_VERSION;
  if (couplings || network.spec.context) return 6;
  if (grid.plasma) return 5;
  return attachment ? 4 : 1;
}

const numbers = z.array(z.number()).readonly();

const speciesSchema = z.object({
  name: z.string(),
  degeneracy: z.number().positive(),
  statistics: z.enum(['bose', 'fermi']),
  casimir: z.number().optional(),
});

const ends = z.tuple([z.number(), z.number()]).readonly();

export const domainSchema = z.object({
  /** The grid of the training data, at T = 1. */
  grid: z.object({
    p: numbers,
    cosTheta: numbers,
    phiCount: z.int(),
    plasma: z.object({ species: z.array(speciesSchema).min(1).readonly() }).optional(),
  }),
  physics: z.object({
    lambda: z.number().positive(),
    screening: z.enum(SCREENINGS),
    interpolation: z.enum(INTERPOLATIONS),
  }),
  /** The least and the greatest λ of the training data, if it has more than one. */
  couplings: ends.optional(),
  range: z.object({
    ...mapValues(DESCRIPTORS, () => ends),
    ...mapValues(QUARK_DESCRIPTORS, () => ends.optional()),
  }),
  /** Without it, the range is its box alone. */
  neighbourhood: neighbourhoodSchema.optional(),
});

const metadataSchema = domainSchema.extend({
  family: familyNameSchema,
  target: z.enum(TARGETS),
  scales: z.object({ input: numbers, output: numbers }).optional(),
  details: z.unknown().optional(),
  attachmentFile: z.string().regex(ATTACHMENT_FILE).optional(),
});

/** Versions 2 and 3 keep a model's details beside its other fields, and name its file otherwise. */
function migrated(metadata: unknown): unknown {
  const { version, emphasis, pull, componentsFile } = Object(metadata);
  if (version !== 2 && version !== 3) return metadata;
  return { ...Object(metadata), details: { emphasis, pull }, attachmentFile: componentsFile };
}

/** Checks stored data, whose `version` must be one that this release knows. */
export function parseStored<T>(
  schema: z.ZodType<T>,
  data: unknown,
  path: string,
  version: number,
): T {
  const stored = z.object({ version: z.int() }).safeParse(data).data?.version;
  if (stored !== undefined && stored > version) {
    throw new InputError(
      `${path} has format version ${stored}, and this ektlab reads up to ${version}. Update ektlab.`,
    );
  }
  const parsed = schema.safeParse(data);
  if (parsed.success) return parsed.data;
  const [{ path: place, message }] = parsed.error.issues;
  throw new InputError(
    `${path} is damaged at "${place.join('.')}": ${message}. Restore it, or train it again.`,
  );
}

/** Writes a model file. With `attachmentFile`, a file beside it, it leaves its attachment to that. */
export async function saveModel(
  path: string,
  model: Model,
  attachmentFile?: string,
): Promise<void> {
  const { network, attachment, ...fields } = model;
  const metadata = { version: versionOf(model), ...fields, attachmentFile };
  const own = attachmentFile ? undefined : attachment;
  await writeAtomically(path, encodeNetwork(network, { metadata, attachment: own }));
}

/** Reads a model file. One that is damaged or of a later version is refused. */
export async function loadModel(path: string): Promise<Model> {
  const bytes = await readFile(path).catch((error: NodeJS.ErrnoException) => {
    throw new InputError(`The model ${path} cannot be read (${error.code}). Check the path.`);
  });
  const { metadata, attachment: own, ...network } = decodeNetwork(bytes, path);
  const stored = parseStored(metadataSchema, migrated(metadata), path, MODEL_VERSION);
  const { attachmentFile, ...fields } = stored;
  const attachment = attachmentFile ? loadAttachment(join(dirname(path), attachmentFile)) : own;
  return { ...fields, attachment, network };
}
