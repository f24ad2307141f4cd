/** The states that the beam keeps at one boundary: how many orders each product has left, and the setup that follows. */
export class Layer {
  size = 0;
  /** By state, then by setup. */
  readonly left: Uint16Array;
  readonly setup: Uint16Array;
  /** Of the periods after the boundary. */
  readonly cost: Float64Array;
  /** A hash of `left`, which a step changes by one term. */
  readonly hash: Int32Array;
  /** The step that led to it, as `Steps` numbers them. */
  readonly step: Int32Array;
  /** Open addressing: a state's position plus 1. */
  private readonly table: Int32Array;
  private mask = 0;

  constructor(
    capacity: number,
    private readonly setups: number,
  ) {
    // The place after the last state holds the one that is being tried.
    this.left = new Uint16Array((capacity + 1) * setups);
    this.setup = new Uint16Array(capacity);
    this.cost = new Float64Array(capacity);
    this.hash = new Int32Array(capacity);
    this.step = new Int32Array(capacity);
    this.table = new Int32Array(tableSize(capacity));
  }

  clear(mostStates: number): void {
    this.size = 0;
    this.mask = tableSize(mostStates) - 1;
    this.table.fill(0, 0, this.mask + 1);
  }

  /** Adds the state whose counts have been written after the last, or makes an equal one cheaper. */
  admit(setup: number, hash: number, cost: number, step: number): void {
    const { table, mask } = this;
    let slot = (Math.imul(hash + setup, 0x9e3779b1) >>> 7) & mask;
    while (table[slot] > 0 && !this.matches(table[slot] - 1, setup, hash)) slot = (slot + 1) & mask;
    if (table[slot] === 0) table[slot] = ++this.size;
    else if (cost >= this.cost[table[slot] - 1]) return;
    const state = table[slot] - 1;
    this.setup[state] = setup;
    this.hash[state] = hash;
    this.cost[state] = cost;
    this.step[state] = step;
  }

  private matches(state: number, setup: number, hash: number): boolean {
    if (this.hash[state] !== hash || this.setup[state] !== setup) return false;
    const { left, setups, size } = this;
    for (let each = 0; each < setups; each++)
      if (left[state * setups + each] !== left[size * setups + each]) return false;
    return true;
  }
}

function tableSize(states: number): number {
  return 2 ** Math.ceil(Math.log2(2 * states + 2));
}
