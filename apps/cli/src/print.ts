type Cell = string | number | null | undefined;

function formatCell(cell: Cell): string {
  if (typeof cell !== 'number') return (cell ?? '').replace(/\p{Cc}/gu, ' ');
  const size = Math.abs(cell);
  if (size >= 1e9 || (size > 0 && size < 1e-3)) return cell.toExponential(3);
  return String(Number.isInteger(cell) ? cell : Number(cell.toPrecision(6)));
}

/** Prints aligned columns to stdout. Control characters in users' text never reach the terminal. */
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

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value));
}
