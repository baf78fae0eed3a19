import { existsSync, renameSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, makeFolder } from '@ektlab/base';
import { Store, type Json } from '@ektlab/tracking';
import { hasCoordinator } from '../coordinator.js';
import { EXPERIMENT_NAME, experimentFolder } from '../layout.js';
import type { Workspace } from '../workspace.js';

const MOST_NOTE_CHARACTERS = 10_000;

/** Makes all of the changes of `work` to the workspace's store, or none. */
export function changeStore<T>(workspace: Workspace, work: (store: Store) => T): T {
  const store = new Store(workspace.store.path);
  try {
    return store.atomically(() => work(store));
  } finally {
    store.close();
  }
}

export function refuseIfRunning(workspace: Workspace, name: string, deed: string): void {
  if (!hasCoordinator(workspace, name)) return;
  throw new InputError(
    `The experiment "${name}" is running, and cannot be ${deed}. Wait for that run, or stop it.`,
  );
}

/** Replaces an experiment's note, even while it runs. Empty text removes it. */
export function setNote(workspace: Workspace, name: string, text: string): void {
  const { id } = workspace.experiment(name);
  if (text.length > MOST_NOTE_CHARACTERS) {
    throw new InputError(
      `The note has ${text.length} characters. Give at most ${MOST_NOTE_CHARACTERS}.`,
    );
  }
  changeStore(workspace, (store) => store.setNote(id, text.trim()));
}

/** The stored command gains the name too, so that it still makes this experiment. */
function renamed(config: Json, name: string): Json {
  const fields = Object(config);
  const command = fields.arguments && [...fields.arguments, '--set', `name=${name}`];
  return { ...fields, name, arguments: command };
}

/** Renames an experiment and moves its folder. Nothing has to be made again. */
export function renameExperiment(workspace: Workspace, oldName: string, name: string): void {
  const experiment = workspace.experiment(oldName);
  if (!EXPERIMENT_NAME.pattern.test(name)) {
    throw new InputError(`The new name is ${JSON.stringify(name)}. ${EXPERIMENT_NAME.hint}.`);
  }
  const [from, to] = [experiment.name, name].map(experimentFolder);
  const [source, target] = [from, to].map((path) => join(workspace.folder, path));
  changeStore(workspace, (store) => {
    refuseIfRunning(workspace, experiment.name, 'renamed');
    if (store.experiment(name)) {
      throw new InputError(
        `The workspace already has an experiment "${name}". Choose another name, or delete that one.`,
      );
    }
    makeFolder(source);
    // Where case does not count, a name that differs in case alone finds the same folder.
    if (existsSync(target) && statSync(target).ino !== statSync(source).ino) {
      throw new InputError(`${target} is in the way. Choose another name, or move that folder.`);
    }
    const config = renamed(experiment.config, name);
    store.rename(experiment.id, name, config, { from, to });
    renameSync(source, target);
  });
}
