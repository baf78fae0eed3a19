import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const ROOT = new URL('../', import.meta.url);
const VENV = fileURLToPath(new URL('.venv', ROOT));

/**
 * The Python that has the peers of `tools/peers/SET.txt`, installed into `.venv` on first use.
 * A peer that cannot be installed throws: no test or benchmark is skipped for want of it.
 */
export function peerPython(set: 'interop' | 'bench'): string {
  const windows = process.platform === 'win32';
  const python = `${VENV}/${windows ? 'Scripts/python.exe' : 'bin/python'}`;
  const requirements = fileURLToPath(new URL(`tools/peers/${set}.txt`, ROOT));
  if (!existsSync(python)) execFileSync(windows ? 'python' : 'python3', ['-m', 'venv', VENV]);
  execFileSync(python, ['-m', 'pip', 'install', '--quiet', '-r', requirements], { stdio: 'pipe' });
  return python;
}
