import { rename } from 'node:fs/promises';
import { join } from 'node:path';
import { generateShard, type ShardPlan, type Split } from '@ektlab/datasets';
import { describeViolation, evolve, type Violation } from '@ektlab/evolution';
import { importPairs } from '@ektlab/formats';
import { gridFromNodes, type GridNodes } from '@ektlab/grids';
import type { JobContext } from '@ektlab/jobs';
import type { Physics } from '@ektlab/kernels';
import { ownDataOf, type FamilyName, type OwnShardPlan } from '@ektlab/surrogates';
import { SHARDS_FOLDER } from '@ektlab/workspace';
import { jobKind } from '../../run/cached-job.js';

/** What a job says of the shards that it has written, in the order of their file names. */
export interface ShardsMade {
  readonly shards: readonly { family: string; split: Split; samples: number }[];
  readonly warnings: readonly string[];
}

async function generate(
  { plan, stem }: { plan: ShardPlan; stem: string },
  context: JobContext,
): Promise<ShardsMade> {
  const { name, split, samples } = plan;
  let broken: Violation | undefined;
  const onViolation = (violation: Violation): void => void (broken ??= violation);
  const path = join(context.outputFolder, `${name}-${split}-${stem}.h5`);
  await generateShard(plan, path, (kernel, f0, options) =>
    evolve(kernel, f0, { ...options, onViolation }),
  );
  const warnings = broken ? [`An evolution of ${name} ${describeViolation(broken)}.`] : [];
  return { shards: [{ family: name, split, samples }], warnings };
}

async function generateOwn(
  { family, plan, stem }: { family: FamilyName; plan: OwnShardPlan; stem: string },
  { outputFolder }: JobContext,
): Promise<ShardsMade> {
  const { name, split } = plan;
  const path = join(outputFolder, `${name}-${split}-${stem}.h5`);
  const samples = await ownDataOf(family).generate(plan, path);
  return { shards: [{ family: name, split, samples }], warnings: [] };
}

interface ImportInput {
  readonly revisions?: object;
  readonly stem: string;
  readonly grid: GridNodes;
  readonly physics: Physics;
  readonly validationShare: number;
  readonly seed: number;
}

async function importFile(
  input: ImportInput,
  { files, outputFolder }: JobContext,
): Promise<ShardsMade> {
  const { shards, warnings } = await importPairs(files.pairs, outputFolder, {
    ...input,
    grid: gridFromNodes(input.grid),
  });
  for (const [index, { path }] of shards.entries()) {
    const name = `imported-${input.stem}-${String(index).padStart(6, '0')}.h5`;
    await rename(path, join(outputFolder, name));
  }
  return {
    shards: shards.map(({ family, split, samples }) => ({ family, split, samples })),
    warnings,
  };
}

const SOLVING = ['states', 'steppers', 'solver'] as const;
export const generateJob = jobKind('generate', SOLVING, generate, SHARDS_FOLDER);
export const generateOwnJob = jobKind('generateOwn', SOLVING, generateOwn, SHARDS_FOLDER);
export const importFileJob = jobKind('importFile', ['states'], importFile, SHARDS_FOLDER);
