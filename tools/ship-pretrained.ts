// `npm run ship-pretrained -- NAME [WORKSPACE]` makes the ensemble of the experiment NAME the
// pretrained one of that name, and writes its study beside it for the dashboard.
import { cp, rm } from 'node:fs/promises';
import { writeStudy } from '@ektlab/dashboard';
import { PRETRAINED, pretrainedFolder } from '@ektlab/surrogates';
import { DEFAULT_WORKSPACE, openWorkspace } from '@ektlab/workspace';

const [name, folder = DEFAULT_WORKSPACE] = process.argv.slice(2);
if (!PRETRAINED.includes(name)) throw new Error(`Name one of ${PRETRAINED.join(', ')}.`);
const workspace = openWorkspace(folder);
const source = workspace.ensembleFolder(name);
if (!source || !workspace.experiment(name).verdict) {
  throw new Error(`The experiment "${name}" has no verdict yet. Run it to its end.`);
}
const target = pretrainedFolder(name);
await rm(target, { recursive: true, force: true });
await cp(source, target, { recursive: true });
await writeStudy(workspace, name, target);
workspace.close();
console.log(`Wrote ${target}.`);
