import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '@ektlab/base';
import type { JobContext } from '@ektlab/jobs';
import { ProgramOutput, type Writing } from './output.js';
import { startGroup, type ProcessGroup } from './process-group.js';

export interface ProgramInput {
  readonly command: readonly string[];
  /** Where it runs, on the worker's machine. */
  readonly folder: string;
  /** Added to the worker's environment. */
  readonly variables: Readonly<Record<string, string>>;
}

/** The job first says where it has begun, and then what is written. The reply may stop it. */
export type ProgramMessage = { readonly worker: string } | Writing;

export interface ProgramValue {
  /** The exit code, or the signal that ended it. */
  readonly ending: number | string;
  readonly complaint: string;
  readonly garbled?: string;
  readonly seconds: number;
}

/** How often output is sent on, in milliseconds. */
const SENDING_MS = 50;
/** With more reports than this waiting, the program waits too. */
const MOST_BACKLOG = 200_000;
/** How long a program that is stopped early has to tidy up. */
const GRACE_MS = 5000;
/** A process that has left the group may hold the pipes open for ever. */
const DRAINING_MS = 2000;

async function start({ command, folder, variables }: ProgramInput): Promise<ProcessGroup> {
  if (!existsSync(folder)) {
    throw new InputError(
      `${hostname()} has no folder ${folder} to run the program in. Give every worker the program under that path.`,
    );
  }
  // Python would hold its reports back until it ends, too late to stop it early.
  const env = { PYTHONUNBUFFERED: '1', ...process.env, PWD: folder, ...variables };
  return startGroup(command, { cwd: folder, env }).catch(({ code }: NodeJS.ErrnoException) => {
    const remedy =
      code === 'ENOENT'
        ? 'Give a program on the PATH, or its path, as ./train'
        : 'Make it executable, or put its interpreter first, as in [python, train.py]';
    throw new InputError(
      `command: "${command[0]}" cannot be started in ${folder} on ${hostname()} (${code}). ${remedy}.`,
    );
  });
}

async function runProgram(input: ProgramInput, { send }: JobContext): Promise<ProgramValue> {
  await send({ worker: `${hostname()}, process ${process.pid}` } satisfies ProgramMessage);
  const began = performance.now();
  const { leader, ended, kill } = await start(input);
  const output = new ProgramOutput();
  let hasEnded = false;
  leader.stdout.setEncoding('utf8').on('data', (text: string) => {
    output.addStdout(text);
    if (output.backlog > MOST_BACKLOG && !hasEnded) leader.stdout.pause();
  });
  leader.stderr.setEncoding('utf8').on('data', (text: string) => output.addStderr(text));
  const closed = once(leader, 'close');

  let value: ProgramValue | undefined;
  const drained = ended.then(async (ending) => {
    const seconds = (performance.now() - began) / 1000;
    hasEnded = true;
    leader.stdout.resume();
    await Promise.race([closed, sleep(DRAINING_MS)]);
    for (const pipe of [leader.stdout, leader.stderr]) pipe.destroy();
    output.finish();
    value = { ending, complaint: output.complaint, garbled: output.garbled, seconds };
  });

  for (let isStopped = false; ;) {
    const writing = output.take();
    if (!writing && value) return value;
    if (writing && (await send(writing)) === 'stop' && !isStopped) {
      isStopped = true;
      kill('SIGTERM');
      setTimeout(() => kill('SIGKILL'), GRACE_MS);
    }
    if (output.backlog < MOST_BACKLOG) leader.stdout.resume();
    if (output.backlog === 0) await Promise.race([drained, sleep(SENDING_MS)]);
  }
}

/** Runs a user's program once. */
export const programJob = { name: 'program', perform: runProgram };

/** In its place on any other worker, since whoever can write to a queue could run anything. */
export const refusedProgramJob = {
  name: programJob.name,
  perform(): never {
    throw new InputError(
      `A worker on ${hostname()} does not run programs. Start every worker of this queue with --allow-programs, if you trust all who can write to it.`,
    );
  },
};
