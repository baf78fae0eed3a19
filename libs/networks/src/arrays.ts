export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Buffer {
  return Buffer.from(buffer, byteOffset, byteLength);
}

/** The rows, one after another. */
export function joined(rows: readonly ArrayLike<number>[]): Float32Array {
  const table = new Float32Array(rows.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const row of rows) {
    table.set(row, at);
    at += row.length;
  }
  return table;
}

/** The rows of a row-major table, as views of it. */
export function splitRows(table: Float32Array, length: number): Float32Array[] {
  return Array.from({ length: table.length / length }, (_, k) =>
    table.subarray(k * length, (k + 1) * length),
  );
}
