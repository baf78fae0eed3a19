import { join } from 'node:path';
import { writeAtomically } from '@ektlab/base';
import type { Grid } from '@ektlab/grids';
import { recordOnnx } from '@ektlab/networks';
import type { Ensemble } from '../ensemble/ensemble.js';
import type { EnsembleManifest } from '../ensemble/manifest.js';
import { verdictWarnings } from '../ensemble/outcome.js';
import { familyNamed } from '../families/registry.js';
import { describeContents, theoryOf, type Member } from '../family/model.js';
import { readMember } from '../member/member.js';
import { gridExport } from './grid-export.js';

/** Version 2 adds the species, where there are more than gluons. */
function describeGrid(grid: Grid, manifest: EnsembleManifest): object {
  const { plasma } = grid.nodes;
  const { physics, range } = manifest;
  const axes = ['shape', 'p', 'cosTheta', 'phi', 'radialVolume', 'rayShare'] as const;
  const nodes = Object.fromEntries(axes.map((key) => [key, [...grid[key]]]));
  if (!plasma) return { version: 1, physics, ...nodes, range };
  return { version: 2, physics: theoryOf(manifest), species: plasma.species, ...nodes, range };
}

/** Writes each member and their mean as ONNX models, with the grid and notes. Returns the paths. */
export async function exportOnnx(ensemble: Ensemble, folder: string): Promise<string[]> {
  const { grid, manifest } = ensemble;
  const members = await Promise.all(ensemble.members.map(readMember));
  const { name, physics } = manifest;
  const description = describeGrid(grid, manifest);
  const family = familyNamed(members[0].elastic.family);
  const { mapping, program, usage } =
    family.state === 'reduced' ? family.exportOf(grid) : gridExport(grid, members);
  const notes = `\
# The ensemble \`${name}\` as ONNX models

They give the collision term for ${describeContents(theoryOf(manifest))} at λ = ${physics.lambda} with ${physics.screening} screening.
\`member-K.onnx\` is one member. \`ensemble.onnx\` is the mean of all ${members.length}.

${[...verdictWarnings(manifest), usage].join('\n\n')}`;
  const written: string[] = [];

  async function write(file: string, contents: string | Uint8Array): Promise<void> {
    await writeAtomically(join(folder, file), contents);
    written.push(join(folder, file));
  }
  const record = (chosen: readonly Member[]): Promise<Uint8Array> =>
    recordOnnx(program(chosen), {
      description: `The collision kernel of ektlab's ensemble ${name}: ${mapping}.`,
      metadata: { 'ektlab.grid': JSON.stringify(description) },
    });

  await write('ensemble.onnx', await record(members));
  for (const [index, member] of members.entries()) {
    await write(`member-${index}.onnx`, await record([member]));
  }
  await write('grid.json', `${JSON.stringify(description, null, 2)}\n`);
  await write('README.md', notes);
  return written;
}
