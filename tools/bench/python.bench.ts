// What a call from Python adds to the command's own time: handing an array over, and writing and
// reading back all its fields. The command reads the same event from HDF5, and writes no file.
// Each time is the best of five. The package is first built and installed in a scratch folder.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { peerPython } from '../python.js';
import { scratchFolder } from '../scratch.js';
import { measureApart } from './processes.js';
import { report } from './report.js';

const PACKAGE = fileURLToPath(new URL('../../apps/python', import.meta.url));

const folder = scratchFolder();
execFileSync(peerPython('bench'), ['-m', 'pip', 'install', '--quiet', '--target', folder, PACKAGE]);
for (const cells of [120, 400]) {
  const { call, command } = measureApart<Record<'call' | 'command', number>>(
    'python_call.py',
    [cells, scratchFolder()],
    { PYTHONPATH: folder },
  );
  report(`FreeStreamer on ${cells}² cells, without collisions`, call, 's');
  report('The same, less the command', call - command, 's', { atMost: 1 });
}
