#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { isInputError, packageFile, VERSION } from '@ektlab/base';
import { Command, CommanderError } from 'commander';
import { compareCommand } from './commands/compare.js';
import { dashboardCommand } from './commands/dashboard.js';
import { deleteCommand } from './commands/delete.js';
import { evolveCommand } from './commands/evolve.js';
import { exportCommand } from './commands/export.js';
import { historyCommand } from './commands/history.js';
import { initCommand } from './commands/init.js';
import { kernelCommand } from './commands/kernel.js';
import { kompostCommand } from './commands/kompost.js';
import { listCommand } from './commands/list.js';
import { noteCommand } from './commands/note.js';
import { optionsCommand } from './commands/options.js';
import { renameCommand } from './commands/rename.js';
import { retrainCommand } from './commands/retrain.js';
import { runCommand } from './commands/run.js';
import { syncCommand } from './commands/sync.js';
import { transportCommand } from './commands/transport.js';
import { trialsCommand } from './commands/trials.js';
import { tuneCommand } from './commands/tune.js';
import { viscosityCommand } from './commands/viscosity.js';
import { workerCommand } from './commands/worker.js';
import { relaunchUnderAddressLimit } from './relaunch.js';
import { guardStandardStreams } from './standard-streams.js';
import { refuseStrayArguments } from './stray-arguments.js';

const BAD_INPUT = 2;
const FAILURE = 1;

/** A queue's URL that was typed in the wrong place is quoted by the message that refuses it. */
function withoutPasswords(message: string): string {
  return message.replace(/(rediss?:\/+)\S*@/gi, '$1…@');
}

function exitCodeOf(error: unknown): number {
  // Commander has printed its own message, or the help that was asked for.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  const failure = error instanceof Error ? error : new Error(String(error));
  console.error(process.env.EKTLAB_DEBUG ? failure : `error: ${withoutPasswords(failure.message)}`);
  return isInputError(failure) ? BAD_INPUT : FAILURE;
}

await relaunchUnderAddressLimit();
guardStandardStreams();
// A link by this name stands in for KoMPoST.
if (basename(process.argv[1]) === 'KoMPoST.exe') process.argv.splice(2, 0, 'kompost');

const { description } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8'));
const program = new Command('ektlab')
  .description(description)
  .version(VERSION)
  .configureOutput({ outputError: (text, write) => write(withoutPasswords(text)) })
  .exitOverride();
/** In the order of `--help`. */
const commands = [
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
  await transportCommand(),
  await kompostCommand(),
];
for (const command of commands) {
  program.addCommand(command.copyInheritedSettings(program));
  refuseStrayArguments(command);
}
program.addCommand(optionsCommand(commands), { hidden: true });

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = exitCodeOf(error);
}
