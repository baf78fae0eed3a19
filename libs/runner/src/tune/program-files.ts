// The files that make a user's program: those that its command names, and those that its sources name
// or import in turn. No language is parsed. A word counts if there is a file of that name.
import { accessSync, constants, readdirSync, readFileSync, statSync, type Stats } from 'node:fs';
import { basename, delimiter, dirname, extname, join, relative, resolve } from 'node:path';
import { hashFile } from '@ektlab/jobs';
import type { Tuning } from './schema.js';

/** A file's content, and whether it is code. Any other file may also be one that the program writes. */
interface ProgramFile {
  readonly hash: string;
  readonly isCode: boolean;
}

/** By their paths from the program's folder, or whole if they lie outside it. */
export type ProgramFiles = Readonly<Record<string, ProgramFile>>;

const SOURCE =
  /(\.(py|(ba|z)?sh|r|jl|[cm]?[jt]s|c|cc|cpp|cxx|cu|h|hpp|f(90|95|03)?|rs|go|java|m|wls?|lua|pl|rb|awk|ps1|bat)|makefile)$/i;
const DOCUMENT = /\.(md|rst|pdf|html)$/i;
const IMPORT = /^\s*(import|from|use|using|mod)\b|\brequire\b|\bfrom\s+['"]/;
const WORD = /[\p{L}\p{N}_./\\+-]+/gu;
/** The system's own files, such as sh, may be updated without changing anyone's results. */
const OF_SYSTEM = /^\/((usr\/)?(s?bin|lib\w*|include|share)|etc|proc|sys|dev)\//;

/** A larger file is not searched for names. */
const MOST_SOURCE_BYTES = 2 ** 20;
/** A larger file counts by its size and its time. */
const MOST_HASHED_BYTES = 2 ** 27;

function statsOf(path: string): Stats | undefined {
  try {
    accessSync(path, constants.R_OK);
    return statSync(path);
  } catch {
    // Most words are no paths.
    return undefined;
  }
}

const isFile = (path: string): boolean => statsOf(path)?.isFile() ?? false;

/** The module `a.b` is the file a/b with the importer's ending, or such files in the folder a/b. */
function modulePaths(word: string, folder: string, ending: string): string[] {
  if (!/\p{L}/u.test(word)) return [];
  const path = word.includes('/') ? resolve(folder, word) : join(folder, ...word.split('.'));
  const inside = statsOf(path)?.isDirectory() ? readdirSync(path) : [];
  const members = inside.filter((name) => name.endsWith(ending)).map((name) => join(path, name));
  return [path + ending, ...members];
}

function pathsInSource(path: string, folder: string): string[] {
  const text = readFileSync(path, 'utf8');
  const lines = text.split('\n');
  const imported = lines.flatMap((line) => (IMPORT.test(line) && line.match(WORD)) || []);
  // What stands before a name may be a variable, as in $HERE/setup.sh.
  const named = (text.match(WORD) ?? [])
    .filter((word) => /[./]/.test(word) && !DOCUMENT.test(word))
    .flatMap((word) => [word, word.replace(/^[^/]*\//, '')]);
  return [dirname(path), folder].flatMap((from) => [
    ...[...new Set(named)].map((word) => resolve(from, word)),
    ...[...new Set(imported)].flatMap((word) => modulePaths(word, from, extname(path) || '.py')),
  ]);
}

function executableOf({ command: [program], folder }: Tuning): string | undefined {
  const folders = basename(program) === program ? (process.env.PATH ?? '').split(delimiter) : [''];
  return folders.map((from) => resolve(folder, from, program)).find(isFile);
}

function pathsInCommand({ command, folder }: Tuning): string[] {
  const words = command.flatMap((word) => [word, ...(word.match(WORD) ?? [])]);
  const modules = words.filter((_, at) => words[at - 1] === '-m');
  return [
    ...[...words, ...(words.includes('make') ? ['Makefile'] : [])].map((w) => resolve(folder, w)),
    ...modules.flatMap((word) => modulePaths(word, folder, '.py')),
  ];
}

function isSource(path: string, { size }: Stats): boolean {
  if (size > MOST_SOURCE_BYTES) return false;
  return SOURCE.test(path) || readFileSync(path, 'latin1').startsWith('#!');
}

interface Reading extends ProgramFile {
  /** The files that it names. */
  readonly others: readonly string[];
}

async function readFile(path: string, stats: Stats, folder: string): Promise<Reading> {
  const isCode = isSource(path, stats);
  const isLarge = stats.size > MOST_HASHED_BYTES;
  const hash = isLarge ? `${stats.size} ${stats.mtimeMs}` : await hashFile(path);
  return { hash, isCode, others: isCode ? pathsInSource(path, folder).filter(isFile) : [] };
}

/**
 * Gives a function for the program's files as they are now, which reads only those that were touched.
 * The tuning's own file is none of them.
 */
export function createFileFinder(tuning: Tuning): () => Promise<ProgramFiles> {
  const executable = executableOf(tuning);
  const readings = new Map<string, Reading>();
  return async () => {
    const paths = new Set([...(executable ? [executable] : []), ...pathsInCommand(tuning)]);
    const files: Record<string, ProgramFile> = {};
    for (const path of paths) {
      const stats = statsOf(path);
      if (!stats?.isFile() || path === tuning.file || OF_SYSTEM.test(path)) continue;
      const stamp = `${stats.size} ${stats.ctimeMs} ${path}`;
      // A trial under way may remove a file of its own at any time.
      const reading =
        readings.get(stamp) ?? (await readFile(path, stats, tuning.folder).catch(() => undefined));
      if (!reading) continue;
      readings.set(stamp, reading);
      for (const other of reading.others) paths.add(other);
      const name = relative(tuning.folder, path);
      const isCode = reading.isCode || path === executable;
      files[name.startsWith('..') ? path : name] = { hash: reading.hash, isCode };
    }
    return files;
  };
}
