import { minBy } from '../../../support/arrays.ts';
import { overChangeovers, type Sequences } from './plant.ts';

interface Order {
  sequence: number[];
  cost: number;
}

/** Enough for every set of a dozen products. */
const mostRemembered = 5000;

/** Puts the products of consecutive periods in a cheap order, so that a move need only say which products run. */
export class Sequencer {
  private readonly remembered = new Map<string, Order[]>();

  /** `cost` is by changeover, with a price on its hours. */
  constructor(private readonly cost: number[][]) {}

  /** Reorders the periods from `first` to `last` in place: a shortest path through their first and last products. */
  reorder(sequences: Sequences, first: number, last: number): void {
    type Label = { cost: number; sequence: readonly number[]; before?: Label };
    const into = (labels: Label[], product: number): Label => {
      const cost = (label: Label): number => label.cost + this.cost[label.sequence[label.sequence.length - 1]][product];
      const before = minBy(labels, cost);
      return { cost: before ? cost(before) : 0, sequence: [], before };
    };
    let labels: Label[] = first > 0 ? [{ cost: 0, sequence: sequences[first - 1] }] : [];
    for (let period = first; period <= last; period++) {
      const entering: Label[] = [];
      for (const product of sequences[period]) entering[product] = into(labels, product);
      const byLastProduct = new Map<number, Label>();
      for (const { sequence, cost: inside } of this.ordersOf(sequences[period])) {
        const { cost, before } = entering[sequence[0]];
        const end = sequence[sequence.length - 1];
        if (cost + inside < (byLastProduct.get(end)?.cost ?? Infinity)) {
          byLastProduct.set(end, { cost: cost + inside, sequence, before });
        }
      }
      labels = [...byLastProduct.values()];
    }
    const next = sequences.at(last + 1);
    let label = next ? into(labels, next[0]).before : minBy(labels, ({ cost }) => cost);
    for (let period = last; label && period >= first; period--, label = label.before)
      sequences[period] = label.sequence;
  }

  /** A cheap order for each choice of a first and a last product. */
  private ordersOf(products: readonly number[]): Order[] {
    const key = [...products].sort().join();
    let orders = this.remembered.get(key);
    if (!orders) {
      const ends = products.flatMap((first) => products.filter((last) => last !== first).map((last) => [first, last]));
      orders = (ends.length > 0 ? ends : [[...products]]).map((pair) => this.fillIn(pair, products));
      if (this.remembered.size >= mostRemembered) this.remembered.clear();
      this.remembered.set(key, orders);
    }
    return orders;
  }

  /** Cheapest insertion between two ends, and then once more for each product with all the others in place. */
  private fillIn(ends: number[], products: readonly number[]): Order {
    const { cost } = this;
    const inner = products.filter((product) => !ends.includes(product));
    let sequence = ends;
    for (const product of [...inner, ...inner]) {
      const rest = sequence.filter((other) => other !== product);
      const detour = (to: number): number => {
        const from = rest[rest.indexOf(to) - 1];
        return cost[from][product] + cost[product][to] - cost[from][to];
      };
      const successor = minBy(rest.slice(1), detour);
      sequence = rest.flatMap((other) => (other === successor ? [product, other] : [other]));
    }
    return { sequence, cost: overChangeovers(cost, sequence) };
  }
}
