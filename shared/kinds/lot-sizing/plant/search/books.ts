const [cost, breaches, breached] = [0, 1, 2];
/** Any breach counts this much beside its size, so that no saving pays for a slight one. */
const breachCharge = 0.2;

/** All numbers of a draft in one array, with its totals and a journal by which any change can be taken back. */
export class Books {
  readonly values: Float64Array;
  private used = 3;
  private places = new Int32Array(1024);
  private olds = new Float64Array(1024);
  /** How many changes are on trial. */
  mark = 0;

  /** A broken rule costs `penalty` for each usual lot that it is broken by. */
  constructor(
    size: number,
    private readonly penalty: number,
  ) {
    this.values = new Float64Array(this.used + size);
  }

  get total(): number {
    const { values } = this;
    return (
      values[cost] + (values[breaches] > 0 ? this.penalty * (breachCharge * values[breaches] + values[breached]) : 0)
    );
  }

  get breaches(): number {
    return this.values[breaches];
  }

  /** Where a new stretch of so many numbers begins. */
  allot(count: number): number {
    this.used += count;
    return this.used - count;
  }

  set(place: number, value: number): void {
    if (this.mark === this.places.length) this.grow();
    this.places[this.mark] = place;
    this.olds[this.mark++] = this.values[place];
    this.values[place] = value;
  }

  add(place: number, amount: number): void {
    this.set(place, this.values[place] + amount);
  }

  charge(amount: number): void {
    if (amount !== 0) this.add(cost, amount);
  }

  breach(count: number, size: number): void {
    if (count === 0 && size === 0) return;
    this.add(breaches, count);
    this.set(breached, this.values[breaches] > 0 ? this.values[breached] + size : 0);
  }

  /** For a part whose cost and breach stand at `place` and the place after it. */
  restate(place: number, newCost: number, newBreach: number): void {
    const [oldCost, oldBreach] = [this.values[place], this.values[place + 1]];
    if (newCost !== oldCost) {
      this.charge(newCost - oldCost);
      this.set(place, newCost);
    }
    if (newBreach === oldBreach) return;
    this.breach(Math.sign(newBreach) - Math.sign(oldBreach), newBreach - oldBreach);
    this.set(place + 1, newBreach);
  }

  undo(mark = 0): void {
    while (this.mark > mark) this.values[this.places[--this.mark]] = this.olds[this.mark];
  }

  /** Takes back the changes since `mark` unless the total is now below `limit`, and returns whether it is. */
  keepBelow(limit: number, mark: number): boolean {
    const isBelow = this.total < limit;
    if (!isBelow) this.undo(mark);
    return isBelow;
  }

  keep(): void {
    this.mark = 0;
  }

  private grow(): void {
    const [places, olds] = [new Int32Array(2 * this.mark), new Float64Array(2 * this.mark)];
    places.set(this.places);
    olds.set(this.olds);
    [this.places, this.olds] = [places, olds];
  }
}
