import type { Command } from 'commander';

/** In the order of `--help`. A command imports its libraries when it runs, to start quickly. */
export const COMMANDS: readonly ((program: Command) => void)[] = [];
