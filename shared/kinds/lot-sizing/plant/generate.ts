import type { Size } from '../../../planning/kind.ts';
import { range, sum } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import { checkData } from '../../../tables/schema.ts';
import { instanceSchema, type PlantData } from './schema.ts';

type Level = [products: number, machines: number];

/** Finished goods come first. */
const shapes: Record<Size, { periods: number; levels: Level[] }> = {
  tiny: {
    periods: 3,
    levels: [
      [2, 1],
      [2, 1],
    ],
  },
  small: {
    periods: 6,
    levels: [
      [4, 1],
      [2, 1],
    ],
  },
  medium: {
    periods: 26,
    levels: [
      [24, 2],
      [10, 1],
      [6, 1],
    ],
  },
  large: {
    periods: 52,
    levels: [
      [180, 6],
      [80, 4],
      [40, 2],
    ],
  },
};

const names = [
  { product: 'Pack', machine: 'Line' },
  { product: 'Blend', machine: 'Mixer' },
  { product: 'Base', machine: 'Cooker' },
];
const hours = 120;
/** The share of a machine's hours that its products need, before changeovers. */
const utilisation = 0.6;
const familySize = 5;

const rounded = (value: number): number => Number(value.toPrecision(3));

interface Item {
  product: string;
  level: number;
  family: string;
  /** Its first choice among the level's machines. */
  home: number;
  /** Units a period, on average. */
  use: number;
  holdingCost: number;
}

/** Packs from blends from bases, with families, batches, overtime and seasonal demand that may be late. */
export function generate(size: Size, random: Random): PlantData {
  const { periods, levels } = shapes[size];
  const items = levels.map(([count, machines], level) =>
    range(count).map((index): Item => {
      const group = Math.floor(index / Math.min(familySize, Math.ceil(count / 2)));
      const { product } = names[level];
      const family = `${product} family ${group + 1}`;
      return { product: `${product} ${index + 1}`, level, family, home: group % machines, use: 0, holdingCost: 0 };
    }),
  );
  const demand = items[0].flatMap((item) => ordersFor(item, periods, random));
  const links = items.slice(1).flatMap((parts, above) =>
    items[above].flatMap((item, index) => {
      const own = parts[Math.floor((index * parts.length) / items[above].length)];
      return [...new Set([own, random.chance(0.3) ? random.pick(parts) : own])].map((part) => {
        const quantity = random.pick([0.5, 1, 1, 2]);
        part.use += quantity * item.use;
        return { item, part, quantity };
      });
    }),
  );
  for (const item of items.flat().reverse()) {
    const inParts = links.filter((link) => link.item === item).map(({ part, quantity }) => quantity * part.holdingCost);
    item.holdingCost = rounded(sum(inParts) + random.uniform(0.02, 0.08));
  }
  const shops = levels.map(([, machines], level) =>
    shopFor(items[level], machines, level === levels.length - 1, random),
  );
  return checkData(instanceSchema, {
    periods,
    start: '2027-01-04',
    products: items.flat().map(({ product, level, family, use, holdingCost }) => ({
      product,
      family,
      holdingCost,
      openingStock: Math.round(use * random.uniform(0, Math.min(3, periods / 6))),
      ...(level === 0 && { backlogCost: rounded(8 * holdingCost) }),
      ...(level === 0 &&
        random.chance(0.2) && { safetyStock: Math.round(use / 2), safetyCost: rounded(3 * holdingCost) }),
      ...(level === 2 && { leadTime: 1 }),
    })),
    machines: shops.flatMap((shop) => shop.machines),
    rates: shops.flatMap((shop) => shop.rates),
    changeovers: shops.flatMap((shop) => shop.changeovers),
    components: links.map(({ item, part, quantity }) => ({ product: item.product, component: part.product, quantity })),
    demand,
  }) as PlantData;
}

function ordersFor(item: Item, periods: number, random: Random): object[] {
  const [usual, season] = [100 * 10 ** random.uniform(0, 1.2), random.uniform(0, 0.4)];
  const orders = range(periods)
    .filter((period) => period === periods - 1 || random.chance(0.7))
    .map((period) => {
      const units = usual * (1 + season * Math.sin((2 * Math.PI * period) / 52)) * random.uniform(0.5, 1.5);
      return { product: item.product, period: period + 1, quantity: 10 * Math.round(units / 10) };
    });
  item.use = sum(orders.map(({ quantity }) => quantity)) / periods;
  return orders;
}

/** One level's machines. Some families can also run, more slowly, on the next machine. */
function shopFor(items: Item[], count: number, hasBatches: boolean, random: Random) {
  const nameOf = (machine: number): string => `${names[items[0].level].machine} ${(machine % count) + 1}`;
  const families = [...new Set(items.map(({ family }) => family))];
  const flexible = new Set(families.filter(() => count > 1 && random.chance(0.4)));
  const rates = items.flatMap(({ product, family, home, use }) => {
    const homeUse = sum(items.filter((other) => other.home === home).map((other) => other.use));
    const hoursPerUnit = (random.uniform(0.8, 1.2) * utilisation * hours) / homeUse;
    const batch = Number((use / 2).toPrecision(1));
    const sizes = hasBatches ? { lotMultiple: batch } : { minimumLot: batch };
    return range(flexible.has(family) ? 2 : 1).map((away) => ({
      machine: nameOf(home + away),
      product,
      hoursPerUnit: rounded(hoursPerUnit * (1 + 0.2 * away)),
      ...sizes,
    }));
  });
  const changeovers = families.flatMap((from) =>
    families.map((to) => {
      const taken = from === to ? 1 : random.integer(6, 10) / 2;
      return { from, to, hours: taken, cost: 120 * taken };
    }),
  );
  const machines = range(count).map((index) => ({
    machine: nameOf(index),
    hours,
    overtimeHours: 16,
    overtimeCost: 150,
  }));
  return { machines, rates, changeovers };
}
