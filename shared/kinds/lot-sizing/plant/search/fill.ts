import * as tolerance from '../../../../model/tolerances.ts';
import type { Random } from '../../../../support/random.ts';
import { Chains } from './chains.ts';
import type { Draft } from './draft.ts';

/** Ever smaller shares of what is missing are tried, where the whole does not fit. */
const shares = [1, 1, 0.5, 0.25, 0.1];
const farthestBack = 4;

/**
 * Goes through the periods and makes what is missing, with its components, in economic lots wherever that lowers the
 * cost. This gives an empty draft its first plan. Firm demand is served before the rest.
 */
export function fill(draft: Draft, random: Random): void {
  const { plant, stocks } = draft;
  const chains = new Chains(draft, random);
  const made = plant.assembliesFirst.filter((product) => plant.products[product].rates.length > 0);
  for (const isFirm of [true, false]) {
    const products = made.filter((product) => stocks[product].isFirm === isFirm);
    for (let period = 0; period < plant.periods; period++)
      for (const product of random.shuffled(products)) fillOne(draft, chains, product, period);
  }
}

function fillOne(draft: Draft, chains: Chains, product: number, due: number): void {
  const { books, scales } = draft;
  const stock = draft.stocks[product];
  const { rates, leadTime, safetyStock } = stock.product;
  const latest = due - leadTime;
  const isMissing = (): boolean => stock.level(due) < safetyStock - stock.speck;
  const earliest = stock.isFirm ? 0 : Math.max(0, latest - farthestBack);
  for (const [attempt, share] of shares.entries()) {
    for (let period = latest; period >= earliest && isMissing(); period--) {
      for (const rate of rates) {
        if (!isMissing() || draft.lines[rate.machine].room(period, true) <= 0) continue;
        const units = share * (safetyStock - stock.lowest(due, due + (attempt === 0 ? scales.cycles[product] : 1)));
        const [before, breaches] = [books.total, books.breaches];
        chains.begin();
        chains.shift(rate, draft.never, rate, period, units);
        chains.relieve();
        const fits = chains.gained.every(
          ([{ machine }, at]) => draft.lines[machine].room(at, true) > -tolerance.feasibility,
        );
        books.keepBelow(fits && books.breaches <= breaches ? before : -Infinity, 0);
        books.commit();
      }
    }
  }
}

const triesToMend = 12;

/** Goes straight for what breaks a rule: overfull periods, short runs and missing stock. It may leave some. */
export function mend(draft: Draft, random: Random): void {
  const { books, plant, stocks, lines } = draft;
  const chains = new Chains(draft, random);
  const attempt = (isBroken: () => boolean, change: () => void): void => {
    for (let failures = 0; failures < triesToMend && isBroken(); ) {
      const before = books.total;
      chains.begin();
      change();
      chains.relieve();
      // Only a breach that shrinks counts, so that the plan changes no more than it must.
      failures += books.keepBelow(before - draft.scales.cost, 0) ? 0.1 : 1;
      books.commit();
    }
  };
  [draft.first, draft.end] = [0, plant.periods + 1];
  for (let period = 0; period < plant.periods && books.breaches > 0; period++) {
    for (const line of lines.filter(({ rates }) => rates.length > 0)) {
      attempt(
        () => line.room(period, true) < -tolerance.visible,
        () => chains.gained.push([random.pick(line.rates), period]),
      );
      for (const { rate, quantity } of line.lots(period))
        if (quantity < rate.minimumLot && books.breaches > 0)
          attempt(
            () => line.has(period, rate.setup) && line.quantity(period, rate.setup) === quantity,
            () => {
              const later = Math.max(draft.nearestLot(rate.product, period + 1, 1), period + 1);
              const other = later === draft.never ? rate : chains.rateFor(rate.product, later);
              if (random.chance(0.5)) chains.shift(other, later, rate, period, rate.minimumLot - quantity);
              else chains.shift(rate, period, other, later, quantity);
            },
          );
    }
    for (const product of plant.assembliesFirst) {
      const stock = stocks[product];
      attempt(
        () => stock.isFirm && stock.level(period) < -stock.speck,
        () => {
          if (stock.product.assemblies.length === 0 || random.chance(0.5)) chains.supply(product, period, period + 1);
          else chains.delayUsers(product, period, period + random.integer(1, 3));
        },
      );
    }
  }
}
