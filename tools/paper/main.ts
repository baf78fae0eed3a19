// `npm run paper [WORKSPACE]` remakes the pictures and tables of docs/paper.md.
// It runs what the workspace lacks, and resumes if it was interrupted.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { openWorkspace } from '@ektlab/workspace';
import { chromium } from '@playwright/test';
import { chromiumOptions } from '../chromium.js';
import { writeTables } from '../manual-tables.js';
import { compare } from './compare.js';
import { drawDrift } from './drift-picture.js';
import { takePictures } from './pictures.js';
import { comparePruning } from './pruning.js';
import { ANISOTROPIC, ISOTROPIC } from './recipes.js';
import { finish, withData } from './studies.js';
import { accuracyTable, hyperparameterTable } from './study-tables.js';
import { comparisonTable, pruningTable } from './tables.js';

const DOCS = fileURLToPath(new URL('../../docs/', import.meta.url));
const [folder = 'ektlab-runs/paper'] = process.argv.slice(2);
const workspace = openWorkspace(folder);

await finish(folder, 'families');
const { families, pruned } = await withData(workspace, 'families', async (data) => ({
  families: await compare(folder, ANISOTROPIC, data),
  pruned: await comparePruning(folder, data),
}));
await writeTables(join(DOCS, 'paper.md'), 'paper', {
  families: comparisonTable(families),
  pruning: pruningTable(pruned),
});

await finish(folder, 'paper-anisotropic');
await finish(folder, 'paper-isotropic');
const isotropic = await withData(workspace, ISOTROPIC.study, (data) =>
  compare(folder, ISOTROPIC, data),
);
await writeTables(join(DOCS, 'paper.md'), 'paper', {
  accuracy: accuracyTable(workspace),
  hyperparameters: hyperparameterTable(workspace),
  improvements: comparisonTable(isotropic),
});

const browser = await chromium.launch(chromiumOptions());
try {
  const panels = { Isotropic: isotropic, '3D': families };
  await drawDrift(await browser.newPage(), panels, join(DOCS, 'paper', 'drift.png'));
  await takePictures(browser, folder, join(DOCS, 'paper'));
} finally {
  await browser.close();
}
