import { rounded } from '@ektlab/base';

export type Cell = string | number | null | undefined;

/** Control characters in users' text never reach the terminal. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}

function formatCell(cell: Cell): string {
  if (typeof cell !== 'number') return printable(cell ?? '');
  if (Number.isNaN(cell)) return 'n/a';
  const size = Math.abs(cell);
  if (size >= 1e9 || (size > 0 && size < 1e-3)) return cell.toExponential(3);
  return String(Number.isInteger(cell) ? cell : rounded(cell, 6));
}

/** Prints aligned columns to stdout. */
export function printTable(header: readonly string[], rows: readonly (readonly Cell[])[]): void {
  const lines = [header, ...rows].map((row) => row.map(formatCell));
  const widths = header.map((_, column) =>
    lines.reduce((width, line) => Math.max(width, line[column]?.length ?? 0), 0),
  );
  for (const line of lines) {
    console.log(
      line
        .map((cell, column) => cell.padEnd(widths[column]))
        .join('  ')
        .trimEnd(),
    );
  }
}

/** Prints values under their names, and leaves out those that are undefined. */
export function printRow(values: Readonly<Record<string, Cell>>): void {
  const names = Object.keys(values).filter((name) => values[name] !== undefined);
  printTable(names, [names.map((name) => values[name])]);
}

/** Prints a user's text, with its line breaks. */
export function printLines(text: string): void {
  console.log(text.trimEnd().split(/\r?\n/).map(printable).join('\n'));
}

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value));
}
