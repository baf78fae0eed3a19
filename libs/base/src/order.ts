// The order of rows in tables. The dashboard's client imports this file too.

/** Made on first use, since that takes milliseconds of a command's start. */
let collator: Intl.Collator | undefined;

/** Numbers by size, and text as a reader expects it: event_2 comes before event_10. */
export function naturalOrder(a: unknown, b: unknown): number {
  if (typeof a === 'number' && typeof b === 'number') return a - b;
  collator ??= new Intl.Collator('en', { numeric: true });
  return collator.compare(String(a), String(b));
}

/** Rows without a value come last in either direction. */
export function sortedBy<Row>(
  rows: readonly Row[],
  valueOf: (row: Row) => unknown,
  descending = false,
): Row[] {
  const sign = descending ? -1 : 1;
  const entries = rows.map((row) => ({ row, value: valueOf(row) ?? null }));
  return [
    ...entries
      .filter(({ value }) => value !== null)
      .sort((a, b) => sign * naturalOrder(a.value, b.value)),
    ...entries.filter(({ value }) => value === null),
  ].map(({ row }) => row);
}
