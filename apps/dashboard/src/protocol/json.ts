/** JSON has no NaN or infinity, and a diverged loss is both worth showing and telling apart. */

const TAG = '$nonFinite';

export function encodeJson(value: unknown): string {
  return JSON.stringify(value, (_, item: unknown) =>
    typeof item === 'number' && !Number.isFinite(item) ? { [TAG]: String(item) } : item,
  );
}

/** A null in an array is a NaN that went through plain JSON, as those in a stored report have. */
export function decodeJson<T>(text: string): T {
  return JSON.parse(text, function (this: unknown, _, item: unknown) {
    if (item === null) return Array.isArray(this) ? NaN : null;
    return typeof item === 'object' && TAG in item ? Number(item[TAG]) : item;
  });
}
