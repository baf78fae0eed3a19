import type { MlflowClient } from './client.js';
import type { MlflowDestination } from './destination.js';
import { blocked, FORBIDDEN, hasCode, MlflowFault } from './fault.js';

const MISSING = 'RESOURCE_DOES_NOT_EXIST';
const OTHER_WORKSPACE = 'set MLFLOW_WORKSPACE to another name, or to an empty one';

function anotherExperiment({ experimentId }: MlflowDestination): string {
  return experimentId
    ? 'change MLFLOW_EXPERIMENT_ID, or set MLFLOW_EXPERIMENT_NAME in its place'
    : 'set MLFLOW_EXPERIMENT_NAME to a new name';
}

export function describeExperiment({ name, experimentId }: MlflowDestination): string {
  return experimentId ? `experiment with id ${experimentId}` : `experiment "${name}"`;
}

/** Adds the remedy to a refusal for want of permission. Any other error stays as it is. */
export function explainForbidden(error: unknown, destination: MlflowDestination): unknown {
  if (!hasCode(error, FORBIDDEN)) return error;
  const { workspace } = destination.server;
  const place = workspace ? ` in the workspace "${workspace}"` : '';
  return blocked(
    `${error.message}; this user may not write to its ${describeExperiment(destination)}${place}, which may be someone else's: ask for the EDIT permission, or ${anotherExperiment(destination)}`,
  );
}

async function create(client: MlflowClient, { name, server }: MlflowDestination): Promise<string> {
  try {
    return await client.createExperiment(name);
  } catch (error) {
    if (hasCode(error, 'RESOURCE_ALREADY_EXISTS')) {
      const message = `its experiment "${name}" was made by another client just now`;
      throw new MlflowFault(message, 'passing');
    }
    if (hasCode(error, MISSING) && server.workspace) {
      throw blocked(`it has no workspace "${server.workspace}"; create it, or ${OTHER_WORKSPACE}`);
    }
    if (!hasCode(error, FORBIDDEN)) throw error;
    throw blocked(
      `${error.message}; this user may not create the experiment "${name}": ask for access to the workspace, check MLFLOW_WORKSPACE, or name an experiment that exists`,
    );
  }
}

/** The id of the destination's experiment. One that is given by name is made if need be. */
export async function openExperiment(
  client: MlflowClient,
  destination: MlflowDestination,
): Promise<string> {
  const { name, experimentId, server } = destination;
  // A server from before workspaces would ignore the header, and take the runs all the same.
  if (server.workspace && !(await client.hasWorkspaces())) {
    throw blocked(
      `it has no workspaces, so none is "${server.workspace}"; start it with --enable-workspaces, or set MLFLOW_WORKSPACE to an empty name`,
    );
  }
  const found = await client.experiment(name, experimentId).catch((error: unknown) => {
    if (experimentId && hasCode(error, MISSING, 'INVALID_PARAMETER_VALUE')) {
      throw blocked(`${error.message}; ${anotherExperiment(destination)}`);
    }
    if (!hasCode(error, MISSING)) throw error;
  });
  if (!found) return create(client, destination);
  if (experimentId && name && found.name !== name) {
    throw blocked(
      `MLFLOW_EXPERIMENT_ID ${experimentId} is its experiment "${found.name}", but MLFLOW_EXPERIMENT_NAME is "${name}"; set only one`,
    );
  }
  if (found.lifecycle_stage !== 'deleted') return found.experiment_id;
  throw blocked(
    `its ${describeExperiment(destination)} is deleted; restore it, or ${anotherExperiment(destination)}`,
  );
}
