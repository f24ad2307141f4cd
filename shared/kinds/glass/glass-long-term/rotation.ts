import { minBy, range, sum } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import { type Furnace, lastOf, leastDays, type Sequences } from './furnace.ts';
import { type Campaign, layOut } from './timeline.ts';

const rotationsTried = 20;

/** A rotation through the substrates if one can be laid out, and otherwise a single run. */
export function firstSequences(furnace: Furnace, random: Random): Sequences {
  for (let attempt = 0; attempt < rotationsTried; attempt++) {
    const sequences = layOut(furnace, rotation(furnace, random));
    if (sequences) return sequences;
  }
  return furnace.days.map(() => [furnace.opening?.substrate ?? 0]);
}

/**
 * Carries sequences on to the last period with a rotation. `made` is the days that they spend on each product. Their
 * last run goes on as if it had just begun, so the whole keeps every rule that they keep.
 */
export function continued(furnace: Furnace, sequences: Sequences, made: number[], random: Random): Sequences {
  const done = sequences.length;
  if (done === 0) return firstSequences(furnace, random);
  if (done === furnace.days.length) return sequences;
  const products = furnace.products.map((product, index) => ({
    ...product,
    openingStock: product.openingStock + made[index] * product.output - sum(product.demand.slice(0, done)),
    demand: product.demand.slice(done),
  }));
  const opening = { substrate: lastOf(lastOf(sequences)), days: 0 };
  return [...sequences, ...firstSequences({ ...furnace, days: furnace.days.slice(done), products, opening }, random)];
}

/** The furnace turns to the substrate that runs out first, and makes enough for one cycle of a random length. */
function rotation(furnace: Furnace, random: Random): Campaign[] {
  const { days, substrates, products, changeoverDays, opening } = furnace;
  const horizon = sum(days);
  const dailyUse = products.map(({ demand }) => sum(demand.slice(0, days.length)) / horizon);
  /** By substrate: the share of the furnace's time that it needs, and the day on which it reaches a safety stock. */
  const load = substrates.map((substrate) => sum(substrate.products.map((at) => dailyUse[at] / products[at].output)));
  const runsOut = substrates.map((substrate) =>
    Math.min(
      ...substrate.products.map((at) => {
        const { openingStock, openingBacklog, safetyStock } = products[at];
        return dailyUse[at] > 0 ? (openingStock - openingBacklog - safetyStock) / dailyUse[at] : Infinity;
      }),
    ),
  );
  const shortestCycle = sum(substrates.map(({ minimumRun }, from) => minimumRun + Math.max(...changeoverDays[from])));
  const cycle = random.uniform(0.7, 1.5) * Math.max(shortestCycle, horizon / days.length);

  const campaigns: Campaign[] = [];
  for (let clock = 0; clock < horizon; ) {
    const before = campaigns.at(-1)?.substrate;
    const others = range(substrates.length).filter((other) => other !== before);
    const substrate = before === undefined && opening ? opening.substrate : minBy(others, (other) => runsOut[other]);
    const changeover = substrate === undefined ? Infinity : changeoverDays[before ?? substrate][substrate];
    if (substrate === undefined || clock + changeover >= horizon) {
      lastOf(campaigns).days += horizon - clock;
      break;
    }
    const length = Math.max(leastDays(furnace, substrate, campaigns.length), cycle * load[substrate], cycle / 100);
    campaigns.push({ substrate, days: Math.min(length, horizon - clock - changeover) });
    runsOut[substrate] += length / load[substrate];
    clock += changeover + length;
  }
  return campaigns;
}
