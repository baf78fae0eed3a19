import { createHash } from 'node:crypto';
import { InputError, writeAtomically } from '@ektlab/base';
import { openWorkspace, type Workspace } from '@ektlab/workspace';
import type { Snapshot } from '../protocol/resources.js';
import { readAsset, snapshotElement } from '../server/assets.js';
import { takeSnapshot } from './snapshot.js';

function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

async function renderReport(name: string, snapshot: Snapshot): Promise<string> {
  // Inside a script element, these would end it early or make it run on past its end.
  const script = (await readAsset('dashboard.js')).replace(/<(?=\/?script|!--)/gi, '\\x3C');
  const hash = createHash('sha256').update(script).digest('base64');
  const policy = `default-src 'none'; script-src 'sha256-${hash}'; style-src 'unsafe-inline'; img-src data:`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>${escapeHtml(name)} · ektlab</title>
<link rel="icon" href="data:,">
<style>${await readAsset('dashboard.css')}</style>
</head>
<body>
<div id="root"></div>
<noscript>This report needs JavaScript. It loads nothing from the network.</noscript>
${snapshotElement(snapshot)}
<script type="module">${script}</script>
</body>
</html>
`;
}

async function saveReport(path: string, text: string): Promise<void> {
  await writeAtomically(path, text).catch(({ cause }: Error) => {
    const reason = cause instanceof Error && 'code' in cause ? cause.code : cause;
    throw new InputError(
      `Cannot write the report ${path} (${reason}). Give --out a file in a folder that you can write to.`,
      { cause },
    );
  });
}

/** Writes one experiment as a single HTML file, which holds the dashboard and all that it shows. */
export async function writeHtmlReport(
  workspace: Workspace | string,
  experiment: string,
  path: string,
): Promise<void> {
  const opened = typeof workspace === 'string' ? openWorkspace(workspace) : workspace;
  try {
    await saveReport(path, await renderReport(experiment, await takeSnapshot(opened, experiment)));
  } finally {
    if (opened !== workspace) opened.close();
  }
}
