import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '@ektlab/base';
import type { GridNodes } from '@ektlab/grids';
import type { Physics } from '@ektlab/kernels';
import { legacyHookDecode } from '@exodus/bytes/encoding-lite.js';
import { z } from 'zod';
import { familyNameSchema } from '../families/registry.js';
import type { FamilyName } from '../family/model.js';
import { domainSchema, parseStored } from '../member/model-file.js';
import type { Neighbourhood } from '../state/neighbourhood.js';
import type { TrainingRange } from '../state/training-range.js';
import type { Calibration } from './calibration.js';
import { reviewFirstVersion } from './first-version.js';
import { CARD_FILE, MANIFEST_FILE, noEnsembleIn } from './folder.js';
import { OUTCOMES, type Card } from './outcome.js';

export const MANIFEST_VERSION = 2;

export interface MemberEntry {
  readonly family: FamilyName;
  /** File names within the ensemble's folder. Without `inelastic`, that kernel is the exact one. */
  readonly elastic: string;
  readonly inelastic?: string;
  readonly weightCount: number;
}

/** What `ensemble.json` holds: the grid, physics, members, range, calibration and card. */
export interface EnsembleManifest {
  readonly version: number;
  readonly name: string;
  /** The grid of the training data, at T = 1. */
  readonly grid: GridNodes;
  readonly physics: Physics;
  readonly range: TrainingRange;
  /** Without it, the range is its box alone. */
  readonly neighbourhood?: Neighbourhood;
  readonly members: readonly MemberEntry[];
  readonly calibration?: Calibration;
  readonly card?: Card;
}

const fileName = z.string().regex(/^[\w-][\w.-]*$/, 'Expected the name of a file in this folder');

const fits = z.record(z.string(), z.object({ factor: z.number(), floor: z.number() }));

const manifestSchema = domainSchema.extend({
  version: z.int(),
  name: z.string(),
  members: z
    .array(
      z.object({
        family: familyNameSchema,
        elastic: fileName,
        inelastic: fileName.optional(),
        weightCount: z.int(),
      }),
    )
    .min(1),
  calibration: z
    .object({ level: z.number(), quantities: fits, expanding: fits.optional() })
    .optional(),
  card: z
    .object({
      command: z.string(),
      data: z.array(z.string()),
      validation: z.array(
        z.object({
          key: z.string().optional(),
          name: z.string(),
          value: z.number().nullable(),
          limit: z.string().optional(),
          passed: z.boolean().optional(),
          note: z.string().optional(),
        }),
      ),
      outcome: z.enum(OUTCOMES).optional(),
    })
    .optional(),
});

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
  const manifest = parseStored(manifestSchema, data, { path, version: MANIFEST_VERSION });
  if (manifest.version > 1) return manifest;
  const readme = readText(join(folder, CARD_FILE)) ?? '';
  return { ...manifest, ...reviewFirstVersion(manifest, manifest.members[0].family, readme) };
}
