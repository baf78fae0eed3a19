import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../../', import.meta.url));

type Options = {
  cwd?: string;
  /** Another Node's executable, and another installation's folder. */
  node?: string;
  root?: string;
  env?: Record<string, string>;
  detached?: boolean;
  /** No file may grow past this many KiB, as on a disk that is nearly full. */
  fileLimit?: number;
  /** `ulimit -v`, in KiB. */
  addressLimit?: number;
};

/** Starts the built command line. `output` grows as it runs; `done` resolves when it exits. */
export function startEktlab(
  args: string[],
  { env, fileLimit, addressLimit, node = process.execPath, root = ROOT, ...options }: Options = {},
) {
  const ulimit = fileLimit ? `-f ${2 * fileLimit}` : addressLimit && `-v ${addressLimit}`;
  const limit = ulimit ? ['sh', '-c', `ulimit ${ulimit} && exec "$@"`, 'sh'] : [];
  const [command, ...words] = [...limit, node, join(root, 'dist/node/lib/ektlab.js'), ...args];
  const child = spawn(command, words, {
    ...options,
    env: { ...process.env, ...env },
  });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  const done = new Promise<{ code: number | null; stdout: string; stderr: string }>((resolve) =>
    child.on('close', (code) => resolve({ code, ...output })),
  );
  return { child, output, done };
}

export function ektlab(args: string[], options?: Options) {
  return startEktlab(args, options).done;
}

/** The result of a command that must succeed, run with `--json`. */
export async function ektlabJson(args: string[], options?: Options) {
  const { code, stdout, stderr } = await ektlab([...args, '--json'], options);
  if (code !== 0) throw new Error(`ektlab ${args.join(' ')} exited ${code}:\n${stderr}`);
  return JSON.parse(stdout);
}

/** A new folder, with a space in its name, for the caller to `remove`. */
export function scratchFolder() {
  const path = mkdtempSync(join(tmpdir(), 'ektlab test '));
  return { path, remove: () => rmSync(path, { recursive: true, force: true }) };
}
