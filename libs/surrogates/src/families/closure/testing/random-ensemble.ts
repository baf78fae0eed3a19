import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { mapValues } from '@ektlab/base';
import { plasmaOf } from '@ektlab/grids';
import { DEFAULT_PHYSICS } from '@ektlab/kernels';
import { saveEnsemble, type EnsembleContents } from '../../../ensemble/save-ensemble.js';
import { saveModel } from '../../../member/model-file.js';
import { DESCRIPTORS, QUARK_DESCRIPTORS } from '../../../state/descriptors.js';
import { modelGridOf } from '../data/evolutions.js';
import { randomClosure } from './random-closure.js';

/** Two members for λ from 2 to 20, whose rates grow as λ². It takes nearly any state and cell. */
export async function saveRandomClosure(
  folder: string,
  nf: number,
  notes: Partial<EnsembleContents> = {},
): Promise<string> {
  mkdirSync(folder, { recursive: true });
  const couplings = [2, 20] as const;
  const members = [1, 2].map((seed) => ({ elastic: join(folder, `random-${seed}.model`) }));
  for (const [seed, { elastic }] of members.entries()) {
    const { linear, design, network } = randomClosure(seed, 0.2, { plasma: plasmaOf(nf) });
    const nodes = couplings.map((lambda) => ({
      lambda,
      linear: linear.map((matrix) => matrix.map((rate) => rate * (lambda / 10) ** 2)),
    }));
    await saveModel(elastic, {
      family: 'closure',
      target: 'elastic',
      grid: modelGridOf(nf),
      physics: DEFAULT_PHYSICS,
      couplings,
      range: {
        ...mapValues(DESCRIPTORS, () => [1e-3, 100] as const),
        ...(nf > 0 && mapValues(QUARK_DESCRIPTORS, () => [0, 100] as const)),
      },
      details: { nodes, design, cells: {} },
      network,
    });
  }
  await saveEnsemble(folder, { name: 'random', members, ...notes });
  return folder;
}
