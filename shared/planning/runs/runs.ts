import type { Span } from '../pictures/picture.ts';

/** A stretch of periods with the same content, counted from 0, without its end. */
export interface Stretch<Content> {
  content: Content;
  start: number;
  end: number;
}

export function stretchesOf<Content>(byPeriod: readonly Content[]): Stretch<Content>[] {
  const stretches: Stretch<Content>[] = [];
  byPeriod.forEach((content, period) => {
    const last = stretches.at(-1);
    if (last && last.content === content) last.end++;
    else stretches.push({ content, start: period, end: period + 1 });
  });
  return stretches;
}

/** The spans of a Gantt chart, from what each lane holds in each period. */
export function spansOf(lanes: readonly (string | undefined)[][]): Span[] {
  return lanes.flatMap((byPeriod, lane) =>
    stretchesOf(byPeriod).flatMap(({ content: name, start, end }) =>
      name === undefined ? [] : [{ lane, start, end, name }],
    ),
  );
}
