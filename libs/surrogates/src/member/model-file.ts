import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { InputError, writeAtomically } from '@ektlab/base';
import { INTERPOLATIONS, SCREENINGS } from '@ektlab/kernels';
import { decodeNetwork, encodeNetwork } from '@ektlab/networks';
import { z } from 'zod';
import { familyNameSchema } from '../families/registry.js';
import { TARGETS, type Model } from '../family/model.js';
import { neighbourhoodSchema } from '../state/neighbourhood.js';
import { DESCRIPTOR_NAMES } from '../state/training-range.js';
import { COMPONENTS_FILE, loadComponents } from './components-file.js';

/** Version 2 adds components, and 3 their emphasis. A model without them is written as version 1. */
const MODEL_VERSION = 3;

export const domainSchema = z.object({
  grid: z.object({ p: z.array(z.number()), cosTheta: z.array(z.number()), phiCount: z.int() }),
  physics: z.object({
    lambda: z.number().positive(),
    screening: z.enum(SCREENINGS),
    interpolation: z.enum(INTERPOLATIONS),
  }),
  range: z.record(z.enum(DESCRIPTOR_NAMES), z.tuple([z.number(), z.number()])),
  neighbourhood: neighbourhoodSchema.optional(),
});

const metadataSchema = domainSchema.extend({
  family: familyNameSchema,
  target: z.enum(TARGETS),
  scales: z.object({ input: z.array(z.number()), output: z.array(z.number()) }).optional(),
  details: z.unknown().optional(),
  emphasis: z.array(z.number().positive()).optional(),
  pull: z.number().optional(),
  componentsFile: z.string().regex(COMPONENTS_FILE).optional(),
});

/** Checks stored data, whose `version` must be one that this release knows. */
export function parseStored<T>(
  schema: z.ZodType<T>,
  data: unknown,
  { path, version }: { path: string; version: number },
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

/** With `componentsFile`, the name of a file beside it, the model leaves its components to that. */
export async function writeModel(
  path: string,
  { network, components, ...fields }: Model,
  componentsFile?: string,
): Promise<void> {
  const metadata = { version: components ? MODEL_VERSION : 1, ...fields, componentsFile };
  const attachment = componentsFile ? undefined : components;
  await writeAtomically(path, encodeNetwork(network, { metadata, attachment }));
}

/** Writes a model file, whole or not at all. */
export function saveModel(path: string, model: Model): Promise<void> {
  return writeModel(path, model);
}

/** Reads a model file. One that is damaged or of a later version is refused. */
export async function loadModel(path: string): Promise<Model> {
  const bytes = await readFile(path).catch((error: NodeJS.ErrnoException) => {
    throw new InputError(`The model ${path} cannot be read (${error.code}). Check the path.`);
  });
  const { metadata, attachment, ...network } = decodeNetwork(bytes, path);
  const { componentsFile, ...fields } = parseStored(metadataSchema, metadata, {
    path,
    version: MODEL_VERSION,
  });
  const all = componentsFile
    ? await loadComponents(join(dirname(path), componentsFile))
    : attachment;
  if (!all) return { ...fields, network };

  const { p, cosTheta, phiCount } = fields.grid;
  const length = network.spec.inputs * p.length * cosTheta.length * phiCount;
  if (all.length < length) {
    throw new InputError(`${path} has too few components. Restore it, or train it again.`);
  }
  return { ...fields, components: all.subarray(0, length), network };
}
