import * as tolerance from '../../model/tolerances.ts';
import { formatAmount } from '../../support/words.ts';
import type { Span } from './picture.ts';

/** Beyond this, pieces of one size are too thin to be drawn one by one. */
const mostPieces = 50;

/** A lane of pieces laid end to end, the longest first, and what they leave of `room`. */
export function* pieceSpans(
  pieces: { name: string; length: number; count: number }[],
  room: number,
  lane: number,
  rest = 'trim',
): Generator<Span> {
  let start = 0;
  for (const { name, length, count } of pieces.toSorted((one, other) => other.length - one.length)) {
    const [drawn, each] = count > mostPieces ? [1, count * length] : [count, length];
    for (let piece = 0; piece < drawn; piece++, start += each)
      yield { lane, start, end: start + each, name, note: `${count} of these` };
  }
  if (room - start > tolerance.rounding * room)
    yield { lane, start, end: room, name: rest, isLoss: true, note: formatAmount(room - start) };
}
