// `npm run bench [NAME…]` runs the `*.bench.ts` files whose names hold a NAME, or all of them.
// Each has a process of its own, so that one's heap and compiled code do not touch the next.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const folder = new URL('.', import.meta.url);
const wanted = process.argv.slice(2);
const all = readdirSync(folder).filter((file) => file.endsWith('.bench.ts'));
const chosen = all.filter((file) => !wanted.length || wanted.some((name) => file.includes(name)));

if (!chosen.length) {
  console.error(`No benchmark matches ${wanted.join(', ')}. Choose from: ${all.join(', ')}.`);
  process.exitCode = 2;
}
for (const file of chosen) {
  console.log(`\n## ${file.replace('.bench.ts', '')}\n`);
  const script = fileURLToPath(new URL(file, folder));
  const { status } = spawnSync(process.execPath, [...process.execArgv, script], {
    stdio: 'inherit',
  });
  if (status !== 0) process.exitCode = 1;
}
