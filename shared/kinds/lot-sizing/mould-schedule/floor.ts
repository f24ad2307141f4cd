import { stretchesOf } from '../../../planning/runs/runs.ts';
import { range, sum } from '../../../support/arrays.ts';
import type { Foundry, Layout } from './foundry.ts';

/** So many machine-periods of one mould. */
export interface Piece {
  mould: number;
  length: number;
}

/** What each mould needs beyond its whole machines. */
export function remaindersOf({ needs, periods }: Foundry): Piece[] {
  return needs.map((need, mould) => ({ mould, length: need % periods })).filter(({ length }) => length > 0);
}

export function lengthOf(pieces: readonly Piece[]): number {
  return sum(pieces.map(({ length }) => length));
}

/** Machines as they are filled, beginning with those that hold one mould throughout. */
export class Floor {
  readonly layout: Layout;
  private changes: number[];

  constructor(private readonly foundry: Foundry) {
    const { needs, periods } = foundry;
    this.layout = needs.flatMap((need, mould) =>
      range(Math.floor(need / periods)).map(() => new Array<number>(periods).fill(mould)),
    );
    this.changes = new Array<number>(periods).fill(0);
  }

  /** The machine-periods that are not yet given out. */
  get room(): number {
    return (this.foundry.machines - this.layout.length) * this.foundry.periods;
  }

  /** Lays pieces end to end across new machines, the last to the end of its machine, unless that breaks a rule. */
  place(pieces: readonly Piece[]): boolean {
    const { periods, minimumRun, mostChanges } = this.foundry;
    const tape = pieces.flatMap(({ mould, length }) => new Array<number>(length).fill(mould));
    while (tape.length % periods > 0) tape.push(tape[tape.length - 1]);
    const rows = range(tape.length / periods).map((row) => tape.slice(row * periods, (row + 1) * periods));
    const runs = rows.flatMap(stretchesOf);
    const changes = [...this.changes];
    for (const { start } of runs) if (start > 0) changes[start] += 2;
    const isAllowed =
      tape.length <= this.room &&
      runs.every(({ start, end }) => end - start >= minimumRun && changes[start] <= mostChanges);
    if (!isAllowed) return false;
    this.layout.push(...rows);
    this.changes = changes;
    return true;
  }
}
