#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { isInputError, packageFile, VERSION } from '@ektlab/base';
import { Command, CommanderError } from 'commander';
import { COMMANDS } from './commands.js';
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

const { description } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8'));
const program = new Command('ektlab')
  .description(description)
  .version(VERSION)
  .configureOutput({ outputError: (text, write) => write(withoutPasswords(text)) })
  .exitOverride();
for (const register of COMMANDS) await register(program);
program.commands.forEach(refuseStrayArguments);

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = exitCodeOf(error);
}
