import type { DashboardOptions } from '@ektlab/dashboard';
import { wholeNumber, workspaceOption } from '../options.js';
import { Subcommand } from '../subcommand.js';

type Options = DashboardOptions & { readonly allowHost?: string[] };

/** Serves until Ctrl-C. */
export async function serveDashboard({ allowHost, ...options }: Options): Promise<void> {
  const { startDashboard } = await import('@ektlab/dashboard');
  const token = process.env.EKTLAB_DASHBOARD_TOKEN || undefined;
  const dashboard = await startDashboard({ ...options, allowedHosts: allowHost, token });
  const stopped = new Promise((resolve) =>
    process.once('SIGINT', resolve).once('SIGTERM', resolve),
  );
  console.log(dashboard.url);
  console.error(
    `Serving ${options.workspace}. Whoever has this address can read it. Press Ctrl+C to stop.`,
  );
  await stopped;
  await dashboard.close();
}

export const dashboardCommand = new Subcommand('dashboard')
  .description('serve the workspace to a browser')
  .option('--port <n>', '0 for any (default: the first free one from 4173)', wholeNumber(0, 65535))
  .option('--host <address>', 'where to listen', '127.0.0.1')
  .option('--allow-host <name...>', 'further names that browsers reach it under')
  .addOption(workspaceOption())
  .addHelpText(
    'after',
    '\nIt prints its address with a secret token, and serves until Ctrl+C.\nEKTLAB_DASHBOARD_TOKEN sets the token.\n\n' +
      'Example:\n  ektlab dashboard --workspace ektlab-runs --port 8080',
  )
  .action(serveDashboard);
