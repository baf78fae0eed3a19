// The tables of the manual that are made from runs. Each stands between two comments that name it.
import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';

export type Table = readonly (readonly string[])[];

/** `script` is the one of npm that makes them, which the first comment names. */
export async function writeTables(
  filepath: string,
  script: string,
  tables: Record<string, Table>,
): Promise<void> {
  let text = readFileSync(filepath, 'utf8');
  for (const [name, [head, ...body]] of Object.entries(tables)) {
    const [open, close] = [`<!-- npm run ${script}: ${name} -->`, `<!-- end of ${name} -->`];
    const [start, end] = [text.indexOf(open), text.indexOf(close)];
    if (start < 0 || end < 0) throw new Error(`${filepath} lacks ${open} or ${close}. Add both.`);
    const lines = [head, head.map(() => '---'), ...body].map((row) => `| ${row.join(' | ')} |`);
    text = `${text.slice(0, start)}${open}\n\n${lines.join('\n')}\n\n${text.slice(end)}`;
  }
  writeFileSync(filepath, await format(text, { ...(await resolveConfig(filepath)), filepath }));
}
