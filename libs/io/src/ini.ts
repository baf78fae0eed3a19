// INI files as inih reads them, which is the parser of many programs in C and C++.
import { readFileSync } from 'node:fs';
import { explained } from './input-file.js';
import { linesOf, type Line } from './table/lines.js';
import { decodeText } from './text.js';

export interface IniEntry {
  /** Empty above the first heading. */
  readonly section: string;
  readonly key: string;
  readonly value: string;
  readonly line: Line;
}

/** A # within a word is part of it, as in a file's name. */
const COMMENT = /(;|(?<!\S)#).*/s;
const HEADING = /^\[([^\]]*)\]$/;

/** The entries in the file's order, and the lines that are no entry, heading or comment. */
export function readIni(path: string): { entries: IniEntry[]; others: Line[] } {
  let text: string;
  try {
    text = decodeText(readFileSync(path), path);
  } catch (cause) {
    throw explained(path, cause);
  }
  const entries: IniEntry[] = [];
  const others: Line[] = [];
  let section = '';
  for (const line of linesOf(text)) {
    const content = line.text.replace(COMMENT, '').trim();
    const heading = HEADING.exec(content);
    const sign = content.search(/[=:]/);
    if (heading) section = heading[1].trim();
    else if (sign > 0) {
      const [key, value] = [content.slice(0, sign), content.slice(sign + 1)].map((part) =>
        part.trim().replace(/^(["'])(.*)\1$/, '$2'),
      );
      entries.push({ section, key, value, line });
    } else if (content) others.push(line);
  }
  return { entries, others };
}
