import { integerColumns, type Model, untagged } from '../../model/model.ts';
import { clamp } from '../../support/arrays.ts';
import { unknownName } from '../../support/errors.ts';
import type { Random } from '../../support/random.ts';
import { decisionTags } from './ordering.ts';

/** A way to choose the integers to free, with what has been learnt about it. */
export interface Neighbourhood {
  /** It frees the integers that lie in a drawn part of each of these tags. With none, a stretch of columns. */
  tags: string[];
  /** The share of all integers to free. */
  share: number;
  /** Recent successes, between 0 and 1. */
  success: number;
}

/** One neighbourhood per tag, and one per tag within a stretch of periods. */
export function initialNeighbourhoods(model: Model, only?: string[]): Neighbourhood[] {
  const all = decisionTags(model);
  const unknown = only?.find((tag) => all.length > 0 && !all.includes(tag));
  if (unknown !== undefined) throw unknownName('tag', unknown, all);
  const tags = all.filter((tag) => only?.includes(tag) ?? true);
  const withinPeriods = tags[0] === 'period' ? tags.slice(1).map((tag) => ['period', tag]) : [];
  const choices = tags.length > 0 ? [...tags.map((tag) => [tag]), ...withinPeriods] : [[]];
  const share = Math.min(0.3, 300 / integerColumns(model).length);
  return choices.map((chosen) => ({ tags: chosen, share, success: 0.5 }));
}

export function drawColumns(
  model: Model,
  integers: number[],
  { tags, share }: Neighbourhood,
  random: Random,
): number[] {
  if (tags.length === 0) return stretch(integers, share, random);
  let columns = integers;
  for (const tag of tags) {
    const tagValue = model.columnTags[tag];
    const values = [...new Set(columns.map((column) => tagValue[column]))].filter((value) => value !== untagged);
    const ordered = tag === 'period' ? values.sort((first, second) => first - second) : random.shuffled(values);
    const chosen = new Set([untagged, ...stretch(ordered, share ** (1 / tags.length), random)]);
    columns = columns.filter((column) => chosen.has(tagValue[column]));
  }
  return columns;
}

function stretch(items: number[], share: number, random: Random): number[] {
  const length = clamp(Math.floor(share * items.length + random.next()), 1, items.length);
  // Drawing past both ends gives the first and last items their fair turn.
  const start = clamp(random.integer(1 - length, items.length - 1), 0, items.length - length);
  return items.slice(start, start + length);
}
