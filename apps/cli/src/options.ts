import { InvalidArgumentError, Option } from 'commander';

/** Parses a whole number, which may be written as 1e5. */
export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

export function workspaceOption(): Option {
  return new Option('--workspace <folder>', 'where runs are kept').default('ektlab-runs');
}

export function workersOption(): Option {
  return new Option('--workers <n>', 'cores to use (default: all)').argParser(wholeNumber(1, 1024));
}

export function openQueueOption(): Option {
  return new Option('--allow-open-queue', 'accept a Redis beyond loopback that needs no password');
}

/** What commander makes of the `executorOptions`. */
export interface ExecutorOptions {
  readonly workers?: number;
  readonly queue?: string;
  readonly allowOpenQueue?: boolean;
}

/** Where a command's jobs run. */
export function executorOptions(): Option[] {
  const queue = new Option('--queue <url>', 'send the work to `ektlab worker`s through Redis');
  return [workersOption(), queue.conflicts('workers'), openQueueOption()];
}

export function setOption(): Option {
  return new Option('--set <key=value>', 'override a field; may be repeated').argParser(
    (text, all: string[] = []) => [...all, text],
  );
}

export function searchOption(): Option {
  return new Option(
    '--search <n>',
    'a search that was set apart; `history` has the numbers',
  ).argParser(wholeNumber(1, 1e9));
}

export function overwriteOption(): Option {
  return new Option('--overwrite', 'replace what is there (default: refuse)');
}

export function jsonOption(): Option {
  return new Option('--json', 'print one JSON value and nothing else');
}
