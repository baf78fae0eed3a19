type Cell = string | number | null | undefined;

function formatCell(cell: Cell): string {
  if (typeof cell !== 'number') return (cell ?? '').replace(/\p{Cc}/gu, ' ');
  if (Number.isInteger(cell) || !Number.isFinite(cell)) return String(cell);
  return Math.abs(cell) < 1e-3 ? cell.toExponential(3) : String(Number(cell.toPrecision(6)));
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
