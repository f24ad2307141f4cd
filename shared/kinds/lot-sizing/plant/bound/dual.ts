import { mean, range, sum } from '../../../../support/arrays.ts';
import { openingOf, settledFlows } from '../opening.ts';
import type { Plant, Rate } from '../plant.ts';
import { pricedSafety, requirementsOf } from '../requirements.ts';
import { echelonPrices } from './prices.ts';
import { chooseSetups, type SetupGroup, setupGroups } from './setup-groups.ts';
import { type Offer, SingleItem } from './single-item.ts';

interface Item {
  problem: SingleItem;
  /** Beside each offer. */
  lots: { offer: Offer; rate: Rate; period: number; unitCost: number }[];
}

/**
 * The plant taken apart into one problem for each product, and one for each machine and period. A product pays a
 * machine for each setup and each hour, and any such prices give a bound. Minimum lots and batches are left out.
 */
export class Dual {
  /** Of setups by rate and period, then of hours by machine and period. */
  readonly firstPrices: Float64Array;
  private readonly items: Item[];
  private readonly groups: SetupGroup[][];
  private readonly hoursLeft: number[][];
  /** By machine: hours are priced by so many at a time, so that their slopes are of the size of the setups'. */
  private readonly hourUnits: number[];
  private readonly settledCost: number;

  constructor(private readonly plant: Plant) {
    const { products, machines, rates, periods } = plant;
    const requirements = requirementsOf(plant);
    const prices = echelonPrices(plant, requirements);
    const { arrivals, uses } = settledFlows(plant);
    const openings = machines.map(openingOf);
    // A material that runs out is bought for every further unit, so its price passes to the lots that take it.
    const materialPrices = products.map(({ rates: own, purchaseCost = 0 }, index) =>
      own.length === 0 && requirements[index].soFar[periods - 1] > 0 ? purchaseCost : 0,
    );
    const settledCosts = products.map((product, index) => {
      const firmNeed =
        sum(uses[index]) - sum(arrivals[index]) + (product.backlogCost === undefined ? sum(product.demand) : 0);
      return (
        materialPrices[index] * firmNeed +
        periods * product.holdingCost * pricedSafety(product) * Number(this.isItem(index))
      );
    });
    this.settledCost =
      sum(settledCosts) + sum(prices.map(({ spareCost }) => spareCost)) + sum(openings.map(({ cost }) => cost));
    this.hoursLeft = openings.map(({ hoursLeft }) => hoursLeft);
    this.hourUnits = machines.map(({ hours }) => mean(hours) / 4 || 1);
    this.groups = machines.map(setupGroups);
    this.items = products.flatMap(({ rates: own, leadTime, components }, index) => {
      if (!this.isItem(index)) return [];
      const materials = sum(components.map(({ product, quantity }) => quantity * materialPrices[product]));
      const lots = range(Math.max(0, periods - leadTime)).flatMap((period) =>
        own
          .filter(({ machine }) => period >= machines[machine].firstOpenPeriod)
          .map((rate) => {
            const offer = { period: period + leadTime, fixedCost: 0, unitCost: 0, units: 0 };
            return { offer, rate, period, unitCost: rate.unitCost + materials };
          }),
      );
      return {
        lots,
        problem: new SingleItem(
          requirements[index].units,
          prices[index],
          lots.map(({ offer }) => offer),
        ),
      };
    });
    this.firstPrices = new Float64Array((rates.length + machines.length) * periods);
    for (const [machine, groups] of this.groups.entries())
      for (const { major, members } of groups)
        for (const { setup, minor } of members) {
          const first = machines[machine].rates[setup].index * periods;
          this.firstPrices.fill(minor.cost + major.cost / members.length, first, first + periods);
        }
  }

  private isItem(product: number): boolean {
    const { purchaseCost, rates } = this.plant.products[product];
    return purchaseCost === undefined && rates.length > 0;
  }

  /** The bound at `prices`, with its slope. A price below 0 counts as 0. */
  at(prices: Float64Array, slope: Float64Array): number {
    const { machines, rates, periods } = this.plant;
    const priceAt = (place: number): number => Math.max(0, prices[place]);
    const hoursAt = (machine: number, period: number): number => (rates.length + machine) * periods + period;
    let bound = this.settledCost;
    slope.fill(0);
    for (const { problem, lots } of this.items) {
      for (const { offer, rate, period, unitCost } of lots) {
        offer.fixedCost = priceAt(rate.index * periods + period);
        offer.unitCost =
          unitCost + (priceAt(hoursAt(rate.machine, period)) * rate.hoursPerUnit) / this.hourUnits[rate.machine];
      }
      bound += problem.solve();
      for (const { offer, rate, period } of lots) {
        if (offer.units === 0) continue;
        slope[rate.index * periods + period]++;
        slope[hoursAt(rate.machine, period)] += (offer.units * rate.hoursPerUnit) / this.hourUnits[rate.machine];
      }
    }
    machines.forEach(({ rates: own, firstOpenPeriod, overtimeHours, overtimeCost }, machine) => {
      for (let period = firstOpenPeriod; period < periods; period++) {
        const hourPrice = priceAt(hoursAt(machine, period)) / this.hourUnits[machine];
        const overtime = hourPrice > overtimeCost ? overtimeHours : 0;
        let hours = -this.hoursLeft[machine][period] - overtime;
        bound += hourPrice * hours + overtimeCost * overtime;
        const placeOf = (setup: number): number => own[setup].index * periods + period;
        bound += chooseSetups(
          this.groups[machine],
          (setup) => priceAt(placeOf(setup)),
          hourPrice,
          (setup, taken) => {
            slope[placeOf(setup)]--;
            hours += taken;
          },
        );
        slope[hoursAt(machine, period)] += hours / this.hourUnits[machine];
      }
    });
    for (let place = 0; place < slope.length; place++) if (prices[place] <= 0 && slope[place] < 0) slope[place] = 0;
    return bound;
  }
}
