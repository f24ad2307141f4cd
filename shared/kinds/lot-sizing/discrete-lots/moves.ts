import type { Random } from '../../../support/random.ts';

/** Rearranges a span of the sequence in place and says which, or returns false and changes nothing. */
export type Move = (sequence: Int32Array, span: { first: number; last: number }, random: Random) => boolean;

const insertRate = 0.3;
const farthest = 25;
const longestBlock = 4;

/** Swap or Insert between any two periods, without the moves that change nothing or repeat another. */
export const paperMove: Move = (sequence, span, random) => {
  const [from, to] = [random.below(sequence.length), random.below(sequence.length)];
  const inserts = random.chance(insertRate);
  if (sequence[from] === sequence[to]) return false;
  span.first = Math.min(from, to);
  span.last = Math.max(from, to);
  if (!inserts) exchange(sequence, span.first, 1, span.last, 1);
  else if (span.last - span.first === 1 || sequence[from] === sequence[from + Math.sign(to - from)]) return false;
  else exchange(sequence, span.first, Number(from < to), span.last, Number(from > to));
  return true;
};

/** Exchanges two short blocks that lie close together. If one is empty, the other is relocated. */
export const blockMove: Move = (sequence, span, random) => {
  const first = random.below(sequence.length);
  const last = first + 1 + Math.floor(farthest * random.next() ** 2);
  if (last >= sequence.length) return false;
  const kind = random.below(3);
  const leading = kind === 0 ? 0 : blockLength(sequence, first, 1, random);
  const trailing = kind === 1 ? 0 : blockLength(sequence, last, -1, random);
  if (leading + trailing > last - first + Math.min(leading, trailing, 1)) return false;
  exchange(sequence, first, leading, last, trailing);
  span.first = first;
  span.last = last;
  return true;
};

/** Half the time the rest of a run, since moving that whole costs no further changeover. */
function blockLength(sequence: Int32Array, from: number, direction: number, random: Random): number {
  if (random.chance(0.5)) return 1 + Math.floor(longestBlock * random.next() ** 2);
  let length = 1;
  for (
    let place = from + direction;
    place >= 0 && place < sequence.length && sequence[place] === sequence[from];
    place += direction
  )
    length++;
  return length;
}

/** The block at the span's start and the one at its end change places, by four reversals. */
function exchange(sequence: Int32Array, first: number, leading: number, last: number, trailing: number): void {
  reverse(sequence, first, last);
  reverse(sequence, first, first + trailing - 1);
  reverse(sequence, first + trailing, last - leading);
  reverse(sequence, last - leading + 1, last);
}

function reverse(sequence: Int32Array, first: number, last: number): void {
  for (let [left, right] = [first, last]; left < right; left++, right--) {
    const held = sequence[left];
    sequence[left] = sequence[right];
    sequence[right] = held;
  }
}
