import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '@ektlab/base';
import { legacyHookDecode } from '@exodus/bytes/encoding-lite.js';
import { z } from 'zod';
import { familyNameSchema } from '../families/registry.js';
import type { Model } from '../family/model.js';
import { domainSchema, parseStored } from '../member/model-file.js';
import { calibrationSchema } from './calibration.js';
import { reviewFirstVersion } from './first-version.js';
import { CARD_FILE, MANIFEST_FILE, noEnsembleIn } from './folder.js';
import { cardSchema } from './outcome.js';

export const MANIFEST_VERSION = 2;
/** A release that knows no plasma would take an ensemble with quarks for one of gluons. */
const PLASMA_VERSION = 3;
/** One that knows no range of λ would refuse all but one of them, for the wrong reason. */
const COUPLINGS_VERSION = 4;

export function manifestVersionOf({ grid, couplings }: Pick<Model, 'grid' | 'couplings'>): number {
  if (couplings) return COUPLINGS_VERSION;
  return grid.plasma ? PLASMA_VERSION : MANIFEST_VERSION;
}

const fileName = z.string().regex(/^[\w-][\w.-]*$/, 'Expected the name of a file in this folder');

const memberSchema = z.object({
  family: familyNameSchema,
  elastic: fileName,
  /** Without it, that kernel is the exact one. */
  inelastic: fileName.optional(),
  weightCount: z.int(),
});

const manifestSchema = domainSchema.extend({
  version: z.int(),
  name: z.string(),
  members: z.array(memberSchema).min(1),
  calibration: calibrationSchema.optional(),
  /** The cells of events that validation has shown it to serve. */
  cells: z.record(z.string(), z.tuple([z.number(), z.number()]).readonly()).optional(),
  card: cardSchema.optional(),
});

/** What `ensemble.json` holds: the grid, physics, members, range, calibration and card. */
export type EnsembleManifest = Readonly<z.output<typeof manifestSchema>>;

function readText(path: string): string | undefined {
  try {
    return legacyHookDecode(readFileSync(path));
  } catch {
    return undefined;
  }
}

/** A manifest of an earlier version keeps its number, and loses the claims that no longer hold. */
export function readManifest(folder: string): EnsembleManifest {
  const path = join(folder, MANIFEST_FILE);
  const text = readText(path);
  if (text === undefined) throw noEnsembleIn(folder);
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    throw new InputError(`${path} is not JSON (${String(error)}). Restore it, or train it again.`);
  }
  const manifest = parseStored(manifestSchema, data, path, COUPLINGS_VERSION);
  if (manifest.version > 1) return manifest;
  const readme = readText(join(folder, CARD_FILE)) ?? '';
  return { ...manifest, ...reviewFirstVersion(manifest, manifest.members[0].family, readme) };
}
