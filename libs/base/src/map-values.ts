/** An object with the same keys, and each value as `change` gives it. */
export function mapValues<Key extends string, From, To>(
  object: Readonly<Partial<Record<Key, From>>>,
  change: (value: From, key: Key) => To,
): Record<Key, To> {
  const entries = Object.entries(object).map(([key, value]) => [
    key,
    change(value as From, key as Key),
  ]);
  return Object.fromEntries(entries);
}
