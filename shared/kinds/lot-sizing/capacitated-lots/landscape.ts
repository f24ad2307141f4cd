import { trialLp } from '../../../lp/trial-lp.ts';
import type { Landscape } from '../../../methods/search/index.ts';
import { ModelBuilder, type Term, terms } from '../../../model/builder.ts';
import { clamp, mean, sum } from '../../../support/arrays.ts';
import { once } from '../../../support/once.ts';
import type { Flips, Setups } from './moves.ts';
import { pricedStart } from './priced-start.ts';
import type { LotsPlan } from './schema.ts';
import { ScheduleLp } from './setup-tree/schedule-lp.ts';
import { undecided } from './setup-tree/schedules.ts';
import { SetupWalker } from './setup-walker.ts';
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
      return new LotsWalker(shop, plan ? setupsOf(shop, plan) : pricedStart(shop).setups, prices).startedAt(undefined);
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

/** Dear overtime lets it start anywhere. */
class LotsWalker extends SetupWalker {
  private readonly made: number[][];
  private readonly hoursRows: number[];
  private readonly totals: number[];
  private readonly hoursWorked: number[];
  /** By period, the hours that the setups take. */
  private readonly setupHours: number[];
  /** For the hours worked. It steers the moves, but is no part of the cost. */
  private charge = 0;

  constructor(
    private readonly shop: Shop,
    setups: Setups,
    private readonly prices: number[],
  ) {
    const { products, hours } = shop;
    const builder = new ModelBuilder();
    builder.offset = shop.fixedCost;
    const totals = products.map(({ demand }) => sum(demand));
    const made = products.map(({ demand, holdingCost }, product) => {
      let stockBefore: Term[] = [];
      return demand.map((units, period) => {
        const lot = builder.continuous({ upper: setups[product][period] * totals[product] });
        const stock = builder.continuous({ cost: holdingCost });
        builder.equal([...stockBefore, [1, lot], [-1, stock]], units);
        stockBefore = [[1, stock]];
        return lot;
      });
    });
    const setupHours = hours.map((_, period) =>
      sum(products.map((rates, product) => rates.setupHours * setups[product][period])),
    );
    const hoursWorked = hours.map((upper, period) => builder.continuous({ cost: prices[period], upper }));
    const overtimeCost = overtimeCostOf(shop);
    const hoursRows = hoursWorked.map((worked, period) => {
      const used = products.map(({ hoursPerUnit }, product): Term => [hoursPerUnit, made[product][period]]);
      const overtime = builder.continuous({ cost: overtimeCost + prices[period] });
      return builder.atMost([...used, ...terms([worked, overtime], -1)], -setupHours[period]);
    });
    super(trialLp(builder.build()), setups);
    [this.made, this.hoursRows, this.totals] = [made, hoursRows, totals];
    [this.hoursWorked, this.setupHours] = [hoursWorked, setupHours];
    this.fixedCost = sum(products.map(({ setupCost }, product) => setupCost * sum(setups[product])));
  }

  override get cost(): number {
    return super.cost - this.charge;
  }

  plan(): LotsPlan {
    return planOf(
      this.shop,
      (product, period) => this.setups[product][period] * this.lp.value(this.made[product][period]),
    );
  }

  protected setupsOf(plan: LotsPlan): Setups {
    return setupsOf(this.shop, plan);
  }

  protected override attempt(flips: Flips | undefined, threshold: number): boolean {
    if (!super.attempt(flips, threshold + this.charge)) return false;
    this.charge = this.prices.reduce((all, price, period) => all + price * this.lp.value(this.hoursWorked[period]), 0);
    return true;
  }

  protected reopen(flips: Flips): number {
    let added = 0;
    for (const [product, period] of flips) {
      const isOpen = this.setups[product][period];
      this.lp.setColumnBounds(this.made[product][period], 0, isOpen * this.totals[product]);
      this.lp.setRowBounds(this.hoursRows[period], -Infinity, -this.setupHours[period]);
      added += (2 * isOpen - 1) * this.shop.products[product].setupCost;
    }
    return added;
  }

  protected override flip(flips: Flips): void {
    super.flip(flips);
    for (const [product, period] of flips)
      this.setupHours[period] += (2 * this.setups[product][period] - 1) * this.shop.products[product].setupHours;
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
