/** Maps with a limited number of calls under way, for requests that would swamp a store if all left at once. */
export async function inParallel<Item, Value>(
  items: readonly Item[],
  map: (item: Item) => Promise<Value>,
  atOnce = 25,
): Promise<Value[]> {
  const values = new Array<Value>(items.length);
  const waiting = items.entries();
  const loop = async (): Promise<void> => {
    for (const [index, item] of waiting) values[index] = await map(item);
  };
  await Promise.all(Array.from({ length: Math.min(atOnce, items.length) }, loop));
  return values;
}
