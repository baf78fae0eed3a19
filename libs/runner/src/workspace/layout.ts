/** Where things lie in a workspace. The paths are relative, so that the folder can move. */

export const STORE_FILE = 'ektlab.sqlite';

/** Shards are named by what they hold, and shared between experiments. */
export const SHARDS_FOLDER = 'shards';

export function experimentFolder(name: string): string {
  return `experiments/${name}`;
}

export function ensembleFolder(name: string): string {
  return `${experimentFolder(name)}/ensemble`;
}

export function reportFile(name: string): string {
  return `${experimentFolder(name)}/validation.json`;
}
