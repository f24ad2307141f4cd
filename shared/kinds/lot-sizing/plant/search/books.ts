import { Journal } from '../../../../lp/journal.ts';

const [cost, breaches, breached] = [0, 1, 2];
/** Any breach counts this much beside its size, so that no saving pays for a slight one. */
const breachCharge = 0.2;

/** All numbers of a draft in one journal, with its totals. */
export class Books extends Journal {
  private used = 3;

  /** A broken rule costs `penalty` for each usual lot that it is broken by. */
  constructor(
    size: number,
    private readonly penalty: number,
  ) {
    super(3 + size);
  }

  get total(): number {
    const { cells } = this;
    return cells[cost] + (cells[breaches] > 0 ? this.penalty * (breachCharge * cells[breaches] + cells[breached]) : 0);
  }

  get breaches(): number {
    return this.cells[breaches];
  }

  /** Where a new stretch of so many numbers begins. */
  allot(count: number): number {
    this.used += count;
    return this.used - count;
  }

  add(place: number, amount: number): void {
    this.write(place, this.cells[place] + amount);
  }

  charge(amount: number): void {
    if (amount !== 0) this.add(cost, amount);
  }

  breach(count: number, size: number): void {
    if (count === 0 && size === 0) return;
    this.add(breaches, count);
    this.write(breached, this.cells[breaches] > 0 ? this.cells[breached] + size : 0);
  }

  /** For a part whose cost and breach stand at `place` and the place after it. */
  restate(place: number, newCost: number, newBreach: number): void {
    const [oldCost, oldBreach] = [this.cells[place], this.cells[place + 1]];
    if (newCost !== oldCost) {
      this.charge(newCost - oldCost);
      this.write(place, newCost);
    }
    if (newBreach === oldBreach) return;
    this.breach(Math.sign(newBreach) - Math.sign(oldBreach), newBreach - oldBreach);
    this.write(place + 1, newBreach);
  }

  /** Takes back the changes since `mark` unless the total is now below `limit`, and returns whether it is. */
  keepBelow(limit: number, mark: number): boolean {
    const isBelow = this.total < limit;
    if (!isBelow) this.undo(mark);
    return isBelow;
  }
}
