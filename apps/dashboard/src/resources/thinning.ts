/**
 * The rows to keep of a long table, so that its columns look the same when drawn: the first and
 * last, and in each of `buckets` runs of rows, each column's least and greatest value and its first
 * gap. On a logarithmic axis zero is a gap too, so it never hides the least positive value.
 */
export function thinnedRows(columns: readonly ArrayLike<number>[], buckets: number): number[] {
  const { length } = columns[0];
  if (length <= 4 * buckets) return Array.from({ length }, (_, row) => row);
  const kept = new Set([0, length - 1]);
  for (const column of columns) {
    for (let bucket = 0; bucket < buckets; bucket++) {
      const end = Math.floor(((bucket + 1) * length) / buckets);
      let [least, greatest, gap] = [-1, -1, -1];
      for (let row = Math.floor((bucket * length) / buckets); row < end; row++) {
        const value = column[row];
        if (value > 0 && value < Infinity) {
          if (least < 0 || value < column[least]) least = row;
          if (greatest < 0 || value > column[greatest]) greatest = row;
        } else if (gap < 0) gap = row;
      }
      kept.add(least).add(greatest).add(gap);
    }
  }
  kept.delete(-1);
  return [...kept].sort((a, b) => a - b);
}
