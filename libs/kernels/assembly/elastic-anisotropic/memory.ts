// Where everything lies in memory. All arrays hold f32 or i32, and offsets are in bytes.

/** The legs on each side of a batch. Every leg of one side scatters off every leg of the other. */
export const SIDE: i32 = 16;
export const LEGS: i32 = 2 * SIDE;

/** The bytes of an array with one entry for each leg. */
export const PER_LEG: i32 = 4 * LEGS;
export const PER_SIDE: i32 = 4 * SIDE;

/** An array over points holds every leg's lower end, and then every leg's upper end. */
export const PER_POINT: i32 = 2 * PER_LEG;

let top: usize = 0;

export function releaseAll(): void {
  top = __heap_base;
}

/** Zeroed memory that starts on a cache line, and lasts until `releaseAll`. */
export function reserve(bytes: usize): usize {
  const start = (top + 63) & ~63;
  top = start + bytes;
  const missingPages = i32((top + 0xffff) >> 16) - memory.size();
  if (missingPages > 0 && memory.grow(missingPages) < 0) unreachable();
  memory.fill(start, 0, bytes);
  return start;
}
