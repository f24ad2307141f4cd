import { type Model, untagged } from '../../../../model/model.ts';
import { groupBy, minBy, range } from '../../../../support/arrays.ts';

/** What the members of a family of rows or columns share: `make_3_12` and `make_4_1` are both `make_#_#`. */
export function stemOf(name: string): string {
  return name.replace(/\d+/g, '#');
}

/** The numbers in each name. */
function indicesOf(names: readonly string[]): number[][] {
  const indices = names.map((name) => name.match(/\d+/g) ?? []);
  const numbers = indices.map((runs) => runs.map(Number));
  for (const family of groupBy(range(names.length), (member) => stemOf(names[member])).values()) {
    // Old files pack two digits an index into names such as X0312. A mere serial number has no gaps.
    const width = indices[family[0]][0]?.length;
    const isPacked =
      (width === 4 || width === 6) &&
      family.every((member) => indices[member].length === 1 && indices[member][0].length === width);
    if (!isPacked || new Set(family.map((member) => numbers[member][0] % 100)).size > 90) continue;
    for (const member of family) numbers[member] = (indices[member][0].match(/../g) ?? []).map(Number);
  }
  return numbers;
}

/** Numbers the values from 0 in ascending order. */
function ranks(values: (number | undefined)[]): Int32Array {
  const sorted = [...new Set(values)].filter((value) => value !== undefined).sort((first, second) => first - second);
  const rankOf = new Map<number | undefined, number>(sorted.map((value, rank) => [value, rank]));
  return new Int32Array(values.map((value) => rankOf.get(value) ?? untagged));
}

/** For each column, the first, the second and the last index in its name. */
export function indexTags(names: readonly string[]): Record<string, Int32Array> {
  const indices = indicesOf(names);
  const tag = (position: number): Int32Array => ranks(indices.map((numbers) => numbers.at(position)));
  const most = indices.reduce((longest, { length }) => Math.max(longest, length), 0);
  return {
    'first-index': tag(0),
    ...(most > 2 && { 'second-index': tag(1) }),
    ...(most > 1 && { 'last-index': tag(-1) }),
  };
}

/** An index counts periods if many rows join one of its values to the next, as stock does, and few reach further. */
export function periodsAmong({ rows }: Model, tags: Int32Array[]): Int32Array | undefined {
  const staircases = tags.flatMap((tag) => {
    let [steps, leaps] = [0, 0];
    for (let row = 0; row < rows.starts.length - 1; row++) {
      let [earliest, latest] = [Infinity, -Infinity];
      for (let entry = rows.starts[row]; entry < rows.starts[row + 1]; entry++) {
        const value = tag[rows.indices[entry]];
        if (value !== untagged) [earliest, latest] = [Math.min(earliest, value), Math.max(latest, value)];
      }
      if (latest - earliest === 1) steps++;
      else if (latest - earliest > 1) leaps++;
    }
    return tag.includes(2) && steps > 2 * leaps && steps >= 0.05 * rows.starts.length ? [{ tag, steps }] : [];
  });
  return minBy(staircases, ({ steps }) => -steps)?.tag;
}
