import type { Command } from 'commander';
import { compareCommand } from './commands/compare.js';
import { dashboardCommand } from './commands/dashboard.js';
import { deleteCommand } from './commands/delete.js';
import { evolveCommand } from './commands/evolve.js';
import { exportCommand } from './commands/export.js';
import { historyCommand } from './commands/history.js';
import { initCommand } from './commands/init.js';
import { kernelCommand } from './commands/kernel.js';
import { listCommand } from './commands/list.js';
import { noteCommand } from './commands/note.js';
import { renameCommand } from './commands/rename.js';
import { retrainCommand } from './commands/retrain.js';
import { runCommand } from './commands/run.js';
import { syncCommand } from './commands/sync.js';
import { transportCommand } from './commands/transport.js';
import { trialsCommand } from './commands/trials.js';
import { tuneCommand } from './commands/tune.js';
import { viscosityCommand } from './commands/viscosity.js';
import { workerCommand } from './commands/worker.js';

/** In the order of `--help`. A command imports its libraries when it runs, to start quickly. */
export const COMMANDS: readonly ((program: Command) => void | Promise<void>)[] = [
  runCommand,
  initCommand,
  tuneCommand,
  listCommand,
  trialsCommand,
  compareCommand,
  historyCommand,
  retrainCommand,
  renameCommand,
  noteCommand,
  deleteCommand,
  dashboardCommand,
  exportCommand,
  syncCommand,
  workerCommand,
  kernelCommand,
  evolveCommand,
  viscosityCommand,
  transportCommand,
];
