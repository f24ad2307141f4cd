export function range(count: number): number[] {
  // A plain loop, since solvers call this on their hot paths.
  const indices: number[] = [];
  for (let index = 0; index + 1 <= count; index++) indices.push(index);
  return indices;
}

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export function mean(values: readonly number[]): number {
  return values.length === 0 ? 0 : sum(values) / values.length;
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}

export function zeros(rows: number, columns: number): number[][] {
  return range(rows).map(() => new Array<number>(columns).fill(0));
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** The first item with the least score. */
export function minBy<Item>(items: Iterable<Item>, score: (item: Item) => number): Item | undefined {
  let best: { item: Item; score: number } | undefined;
  for (const item of items) {
    const value = score(item);
    if (!best || value < best.score) best = { item, score: value };
  }
  return best?.item;
}

/** Consecutive parts whose sizes differ by one at most, the longer ones first. */
export function splitEvenly<Item>(items: readonly Item[], parts: number): Item[][] {
  const size = Math.floor(items.length / parts);
  const start = (part: number): number => part * size + Math.min(part, items.length % parts);
  return range(Math.min(parts, items.length)).map((part) => items.slice(start(part), start(part + 1)));
}

export function timesEach(numbers: Record<string, number>, factor: number): Record<string, number> {
  return Object.fromEntries(Object.entries(numbers).map(([name, number]) => [name, number * factor]));
}
