import type { Command } from 'commander';
import { dashboardCommand } from './commands/dashboard.js';
import { evolveCommand } from './commands/evolve.js';
import { kernelCommand } from './commands/kernel.js';
import { viscosityCommand } from './commands/viscosity.js';

/** In the order of `--help`. A command imports its libraries when it runs, to start quickly. */
export const COMMANDS: readonly ((program: Command) => void)[] = [
  dashboardCommand,
  kernelCommand,
  evolveCommand,
  viscosityCommand,
];
