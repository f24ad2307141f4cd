/** An array whose writes can be taken back. */
export class Journal {
  readonly cells: Float64Array;
  private addresses = new Int32Array(1024);
  private previous = new Float64Array(1024);
  private length = 0;

  constructor(size: number) {
    this.cells = new Float64Array(size);
  }

  write(address: number, value: number): void {
    if (this.length === this.addresses.length) this.grow();
    this.addresses[this.length] = address;
    this.previous[this.length++] = this.cells[address];
    this.cells[address] = value;
  }

  /** A copy of the cells as they would be after `undo`. */
  committedCells(): Float64Array {
    const cells = this.cells.slice();
    for (let entry = this.length - 1; entry >= 0; entry--) cells[this.addresses[entry]] = this.previous[entry];
    return cells;
  }

  commit(): void {
    this.length = 0;
  }

  /** For taking back only the writes that follow. */
  get mark(): number {
    return this.length;
  }

  undo(mark = 0): void {
    const { cells, addresses, previous } = this;
    for (let entry = this.length - 1; entry >= mark; entry--) cells[addresses[entry]] = previous[entry];
    this.length = mark;
  }

  private grow(): void {
    const { addresses, previous } = this;
    this.addresses = new Int32Array(2 * this.length);
    this.previous = new Float64Array(2 * this.length);
    this.addresses.set(addresses);
    this.previous.set(previous);
  }
}
