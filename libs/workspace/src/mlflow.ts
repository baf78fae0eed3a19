import { InputError } from '@ektlab/base';
import { callback, parseOptions } from '@ektlab/base/parse';
import { findMlflowDestination, Store, syncToMlflow, type SyncResult } from '@ektlab/tracking';
import { z } from 'zod';
import { hasCoordinator } from './coordinator.js';
import { workspaceSchema, type Workspace } from './workspace.js';

const syncArguments = z.object({ workspace: workspaceSchema, name: z.string().optional() });

const syncListeners = z.strictObject({
  /** Takes news for the user, by default to stderr. */
  onNotice: callback<(message: string) => void>().default(() => console.error),
  onProgress: callback<(experiment: string, sent: number, total: number) => void>().optional(),
});

/** What hears of the sending to MLflow. */
export type SyncListeners = z.input<typeof syncListeners>;

/** What was sent to MLflow of one experiment. */
export interface ExperimentSync extends SyncResult {
  readonly experiment: string;
  /** The server's address, without credentials. */
  readonly server: string;
}

/**
 * Sends MLflow what it lacks of one experiment, or of all. Each goes to `MLFLOW_TRACKING_URI`, or
 * else to its `tracking.mlflow`, or else to where it went last.
 */
export async function syncWorkspace(
  workspace: Workspace,
  name?: string,
  options: SyncListeners = {},
): Promise<ExperimentSync[]> {
  parseOptions('syncWorkspace', syncArguments, { workspace, name });
  const { onNotice, onProgress } = parseOptions('syncWorkspace', syncListeners, options);
  const chosen = name === undefined ? undefined : workspace.experiment(name).id;
  const experiments = workspace.store.experiments().filter(({ id }) => id === (chosen ?? id));
  if (experiments.length === 0) {
    throw new InputError(
      `The workspace ${workspace.folder} has no experiments. Run one first, or give --workspace.`,
    );
  }

  const store = new Store(workspace.store.path);
  const results: ExperimentSync[] = [];
  try {
    for (const experiment of experiments) {
      const last = store.lastDestination(experiment.id);
      const destination = findMlflowDestination(experiment, process.env, last);
      if (!destination) continue;
      const isRunning = workspace.experiment(experiment.name).state === 'running';
      const result = await syncToMlflow({
        store,
        experiment,
        ...destination,
        alive: isRunning && hasCoordinator(workspace, experiment.name),
        onNotice,
        onProgress: (sent, total) => onProgress?.(experiment.name, sent, total),
      });
      results.push({ experiment: experiment.name, server: destination.server.address, ...result });
    }
  } finally {
    store.close();
  }
  if (results.length > 0) return results;
  const subject = name === undefined ? `the workspace ${workspace.folder}` : `"${name}"`;
  throw new InputError(
    `No MLflow server is known for ${subject}. Set MLFLOW_TRACKING_URI, as in http://localhost:5000.`,
  );
}
