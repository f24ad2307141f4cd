import { range } from '../../../support/arrays.ts';
import { Floor, lengthOf, type Piece, remaindersOf } from './floor.ts';
import type { Foundry, Layout } from './foundry.ts';

/** Algorithm 2 of Güngör et al. Under either extension it may find nothing. */
export function paperLayout(foundry: Foundry): Layout | undefined {
  const { periods, minimumRun } = foundry;
  const floor = new Floor(foundry);
  const pieces = remaindersOf(foundry).map(({ mould, length }) => ({ mould, length: Math.max(length, minimumRun) }));
  const left = new Set(pieces.sort((one, other) => other.length - one.length));
  let slack = floor.room - lengthOf(pieces);

  /** Gives a group a machine of its own, if that wastes no more than is allowed. */
  function tryGroup(group: Piece[], mostWaste: number): void {
    const waste = periods - lengthOf(group);
    if (waste < 0 || waste > mostWaste || !group.every((piece) => left.has(piece))) return;
    if (!arrangements(group, waste).some((arranged) => floor.place(arranged))) return;
    for (const piece of group) left.delete(piece);
    slack -= waste;
  }

  for (const piece of pieces) tryGroup([piece], slack);
  for (const pair of pairsOf([...left])) tryGroup(pair, 0);
  for (const pair of pairsOf([...left])) tryGroup(pair, slack);
  for (const pair of pairsOf([...left])) {
    const rest = periods - lengthOf(pair);
    const third = rest > 0 && [...left].find((piece) => piece.length === rest && !pair.includes(piece));
    if (third) tryGroup([...pair, third], 0);
  }
  return floor.place([...left]) ? floor.layout : undefined;
}

function* pairsOf(pieces: Piece[]): Generator<Piece[]> {
  for (const [place, piece] of pieces.entries()) for (const other of pieces.slice(place + 1)) yield [piece, other];
}

/** Every order, with every share of the waste given to the first piece. */
function arrangements(group: Piece[], waste: number): Piece[][] {
  return ordersOf(group).flatMap(([first, ...rest]) =>
    range(waste + 1).map((more) => [{ ...first, length: first.length + more }, ...rest]),
  );
}

function ordersOf(group: Piece[]): Piece[][] {
  if (group.length === 1) return [group];
  return group.flatMap((first) => ordersOf(group.filter((piece) => piece !== first)).map((rest) => [first, ...rest]));
}
