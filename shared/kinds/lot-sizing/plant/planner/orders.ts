import type { Answers } from '../../../../planning/answers/answer-table.ts';
import { netStock } from '../../../../planning/stock/net-stock.ts';
import { clamp } from '../../../../support/arrays.ts';
import type { Row } from '../../../../tables/schema.ts';
import type { Plant } from '../plant.ts';
import { causesIn } from './causes.ts';
import { aboveNoise, type Followed } from './followed.ts';
import type { ShopFloor } from './shop-floor.ts';

type Order = Plant['orders'][number];

/** An order in its product's queue. */
export interface Queued extends Order {
  /** With the orders ahead of it. */
  dueSoFar: number;
  /** The product's, by period. */
  deliveredSoFar: number[];
}

/** Each product's orders are served by due date, and then as they are listed. */
export function queuedOrders({ plant, products }: Followed): Queued[] {
  const dayOf = ({ row, period }: Order): number =>
    typeof row.period === 'string' ? Date.parse(row.period) : Date.parse(lastDayOf(plant, period));
  const sorted = plant.orders
    .map((order) => ({ order, day: plant.horizon.isDated ? dayOf(order) : order.period }))
    .sort((one, other) => one.day - other.day)
    .map(({ order }) => order);
  // A plan that breaks the rules delivers what is not there.
  const delivered = products.map((flow) =>
    netStock(0, flow.delivered).map((units, period) => units + Math.min(0, flow.held[period])),
  );
  const due = products.map(() => 0);
  return sorted.map((order) => {
    due[order.product] += order.quantity;
    return { ...order, dueSoFar: due[order.product], deliveredSoFar: delivered[order.product] };
  });
}

/** What is still to be delivered at the end of `period`. */
export function openUnits({ noise }: Followed, order: Queued, period: number): number {
  const units = clamp(order.dueSoFar - order.deliveredSoFar[period], 0, order.quantity);
  return order.period > period ? order.quantity : aboveNoise(units, noise[order.product]);
}

function lastDayOf({ horizon }: Plant, period: number): string {
  return horizon.timeAt(24 * (horizon.firstDays[period + 1] - 1)).slice(0, 10);
}

/** The tables `orders` and `late`. */
export function orderTables(followed: Followed, floor: ShopFloor): Answers {
  const { plant, products } = followed;
  const { horizon } = plant;
  const causeOf = causesIn(followed);
  const takenSoFar = products.map(({ used, wasted }) => ({ used: netStock(0, used), wasted: netStock(0, wasted) }));

  /** By the schedule, when its last unit is in stock. */
  function readyOn({ product, dueSoFar }: Queued, period: number): string {
    const { used, wasted } = takenSoFar[product];
    const time = floor.supplies[product].timeOf(dueSoFar + used[period] + (wasted[period - 1] ?? 0), period) ?? 0;
    const start = floor.periodStarts[period];
    return horizon.timeAt(Math.max(start, time - oneMinute)).slice(0, 10);
  }

  function rowOf(order: Queued): Row {
    const { product, period, quantity, row } = order;
    const late = openUnits(followed, order, period);
    let last = period;
    while (last < plant.periods && openUnits(followed, order, last) > 0) last++;
    const isFilled = last < plant.periods;
    const facts = { order: row.order, customer: row.customer, product: row.product, quantity };
    const lateness = late > 0 && {
      late,
      periodsLate: isFilled ? last - period : undefined,
      reason: causeOf(product, period, late),
    };
    if (!horizon.isDated) return { ...facts, due: period + 1, filled: isFilled ? last + 1 : undefined, ...lateness };
    const due = typeof row.period === 'string' ? row.period : lastDayOf(plant, period);
    const ready = isFilled ? readyOn(order, last) : undefined;
    const filled = ready && [ready, due].sort()[1];
    const reason = filled && filled > due ? slipOf(order, due, filled) : undefined;
    return { ...facts, due, filled, reason, ...lateness };
  }

  /** For an order that is on time by periods, but not by the day. */
  function slipOf({ period }: Queued, due: string, filled: string): string {
    if (horizon.periodOf(due) < 0) return 'it was due before the start';
    return horizon.periodOf(filled) > period
      ? 'on time in the plan, but on the schedule its lot ends after the period'
      : 'on time for its period, but made after the day';
  }

  const rows = queuedOrders(followed).map(rowOf);
  const names = ['order', 'customer'].filter((column) => rows.some((row) => row[column] !== undefined));
  const unfilled = 'Without an entry under filled, some are still owed at the end.';
  const late = rows.filter((row) => row.late).map((row) => ({ ...row, quantity: row.late }));
  return {
    late: {
      title: 'What is late',
      about:
        late.length > 0
          ? `The units of each order that miss the period in which they are due. ${unfilled}`
          : 'No order misses the period in which it is due.',
      columns: [...names, 'product', 'due', 'quantity', 'filled', 'periodsLate', 'reason'],
      rows: late,
    },
    orders: {
      title: 'Orders',
      about: `When each is filled, the earliest due first, and how many of its units miss their period. ${unfilled}`,
      columns: [...names, 'product', 'quantity', 'due', 'filled', 'late', 'periodsLate', 'reason'],
      rows,
    },
  };
}

/** In hours. What ends at midnight is ready on the day before. */
const oneMinute = 1 / 60;
