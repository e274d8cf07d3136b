/** The map's value for the key, made on first use. */
export function cached<K, V>(
  map: { get(key: K): V | undefined; set(key: K, value: NoInfer<V>): unknown },
  key: K,
  make: () => V,
): V {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = make()));
  return value;
}

/** Map.groupBy, which Node 20 lacks. */
export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) cached(groups, keyOf(item), () => []).push(item);
  return groups;
}

/** The items that pass the test, or all of them if none does. */
export function prefer<T>(items: T[], test: (item: T) => boolean): T[] {
  const preferred = items.length > 1 ? items.filter(test) : items;
  return preferred.length ? preferred : items;
}

export function unique<T>(items: Iterable<T>): T[] {
  return [...new Set(items)];
}
