import { type TrialLp, trialLp } from '../../../lp/trial-lp.ts';
import type { Landscape, Walker } from '../../../methods/search/index.ts';
import { ModelBuilder, type Term, terms } from '../../../model/builder.ts';
import { clamp, mean, sum } from '../../../support/arrays.ts';
import { once } from '../../../support/once.ts';
import type { Random } from '../../../support/random.ts';
import { drawMove, type Setups } from './moves.ts';
import { pricedStart } from './priced-start.ts';
import type { LotsPlan } from './schema.ts';
import { ScheduleLp } from './setup-tree/schedule-lp.ts';
import { undecided } from './setup-tree/schedules.ts';
import { costCeiling, planOf, type Shop, setupsOf } from './shop.ts';

/**
 * Where hours force the setups, plans with equally many cost much the same, and nothing leads to one with fewer. So a
 * chain may also be charged the share `guidance` of the hours' prices, which gathers spare hours until a setup can go.
 * The charge fades out before the chain is cold.
 */
export function lotsLandscape(shop: Shop, guidance = 0): Landscape<LotsPlan> {
  const hourPrices = once(() => pricesOfHours(shop));
  const usualCost =
    mean(
      shop.products.map(
        ({ setupCost, holdingCost, demand }) =>
          Math.min(setupCost, holdingCost * mean(demand)) || setupCost + holdingCost * mean(demand),
      ),
    ) || 1;
  return {
    temperatures: () => ({ first: 0.3 * usualCost, last: 0.02 * usualCost }),
    enter(plan, _, cooled = 1) {
      const share = guidance * clamp((0.9 - cooled) / 0.3, 0, 1);
      const prices = share > 0 ? hourPrices().map((price) => share * price) : shop.hours.map(() => 0);
      return new LotsWalker(shop, plan ? setupsOf(shop, plan) : pricedStart(shop), prices);
    },
  };
}

/** From the relaxation by product. They only steer, so an LP that is too large or does not finish gives zeros. */
function pricesOfHours(shop: Shop): number[] {
  const [periods, products] = [shop.hours.length, shop.products.length];
  const lp = periods + products <= 500 ? new ScheduleLp(shop) : undefined;
  const isSolved =
    lp?.restart(new Int8Array(periods * products).fill(undecided)) && lp.solve(costCeiling(shop), 5000) === 'optimal';
  return shop.hours.map((_, period) => (lp && isSolved ? lp.prices[period] : 0));
}

/** Its position is the setups. An LP finds the quantities, with dear overtime so that it can start anywhere. */
class LotsWalker implements Walker<LotsPlan> {
  private readonly lp: TrialLp;
  private readonly made: number[][];
  private readonly hoursRows: number[];
  private readonly totals: number[];
  private readonly hoursWorked: number[];
  /** By period, the hours that the setups take. */
  private readonly setupHours: number[];
  private setupCost = 0;
  /** For the hours worked. It steers the moves, but is no part of the cost. */
  private charge: number;

  constructor(
    private readonly shop: Shop,
    private readonly setups: Setups,
    private readonly prices: number[],
  ) {
    const { products, hours } = shop;
    const builder = new ModelBuilder();
    builder.offset = shop.fixedCost;
    this.totals = products.map(({ demand }) => sum(demand));
    this.made = products.map(({ demand, holdingCost, setupCost }, product) => {
      let stockBefore: Term[] = [];
      this.setupCost += setupCost * sum(setups[product]);
      return demand.map((units, period) => {
        const made = builder.continuous({ upper: setups[product][period] * this.totals[product] });
        const stock = builder.continuous({ cost: holdingCost });
        builder.equal([...stockBefore, [1, made], [-1, stock]], units);
        stockBefore = [[1, stock]];
        return made;
      });
    });
    this.setupHours = hours.map((_, period) =>
      sum(products.map(({ setupHours }, product) => setupHours * setups[product][period])),
    );
    this.hoursWorked = hours.map((upper, period) => builder.continuous({ cost: prices[period], upper }));
    const overtimeCost = overtimeCostOf(shop);
    this.hoursRows = this.hoursWorked.map((worked, period) => {
      const used = products.map(({ hoursPerUnit }, product): Term => [hoursPerUnit, this.made[product][period]]);
      const overtime = builder.continuous({ cost: overtimeCost + prices[period] });
      return builder.atMost([...used, ...terms([worked, overtime], -1)], -this.setupHours[period]);
    });
    this.lp = trialLp(builder.build());
    this.charge = this.presentCharge();
  }

  get cost(): number {
    return this.setupCost + this.lp.objective - this.charge;
  }

  step(random: Random, threshold: number): void {
    const flips = drawMove(this.setups, random);
    for (const [product, period] of flips) this.flip(product, period);
    for (const [product, period] of flips) {
      this.lp.setColumnBounds(this.made[product][period], 0, this.setups[product][period] * this.totals[product]);
      this.lp.setRowBounds(this.hoursRows[period], -Infinity, -this.setupHours[period]);
    }
    if (this.lp.acceptIfBelow(threshold + this.charge - this.setupCost)) this.charge = this.presentCharge();
    else for (const [product, period] of flips) this.flip(product, period);
  }

  plan(): LotsPlan {
    return planOf(
      this.shop,
      (product, period) => this.setups[product][period] * this.lp.value(this.made[product][period]),
    );
  }

  dispose(): void {
    this.lp.dispose?.();
  }

  private presentCharge(): number {
    return this.prices.reduce((charge, price, period) => charge + price * this.lp.value(this.hoursWorked[period]), 0);
  }

  private flip(product: number, period: number): void {
    const change = this.setups[product][period] ? -1 : 1;
    this.setups[product][period] += change;
    this.setupCost += change * this.shop.products[product].setupCost;
    this.setupHours[period] += change * this.shop.products[product].setupHours;
  }
}

/** An hour of overtime costs more than holding an hour's work over the whole horizon, and more than a setup. */
function overtimeCostOf({ products, hours }: Shop): number {
  const costs = products.map(
    ({ holdingCost, hoursPerUnit, setupCost, setupHours }) =>
      (hoursPerUnit > 0 ? (hours.length * holdingCost) / hoursPerUnit : 0) + setupCost / Math.min(1, setupHours || 1),
  );
  return Math.max(1, ...costs);
}
