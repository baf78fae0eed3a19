import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { writeAtomically } from '@ektlab/base';
import type { Workspace } from '@ektlab/workspace';
import { STUDY_FILE, STUDY_VERSION } from '../server/shipped-studies.js';
import { takeSnapshot } from './snapshot.js';

/** Writes an experiment's study into the folder of its ensemble. */
export async function writeStudy(
  workspace: Workspace,
  experiment: string,
  folder: string,
): Promise<void> {
  const study = { version: STUDY_VERSION, ...(await takeSnapshot(workspace, experiment)) };
  await writeAtomically(join(folder, STUDY_FILE), gzipSync(JSON.stringify(study), { level: 9 }));
}
