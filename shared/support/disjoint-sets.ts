/** Union-find over the numbers below `size`. */
export class DisjointSets {
  private readonly leaders: Int32Array;

  constructor(size: number) {
    this.leaders = new Int32Array(size).map((_, member) => member);
  }

  /** The member that stands for the set of `start`. */
  find(start: number): number {
    const { leaders } = this;
    let member = start;
    while (leaders[member] !== member) member = leaders[member] = leaders[leaders[member]];
    return member;
  }

  join(first: number, second: number): void {
    this.leaders[this.find(second)] = this.find(first);
  }
}
