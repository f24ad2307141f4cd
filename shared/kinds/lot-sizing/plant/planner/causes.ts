import * as tolerance from '../../../../model/tolerances.ts';
import { range, sum } from '../../../../support/arrays.ts';
import { formatAmount, listed } from '../../../../support/words.ts';
import { type Rate, roundedDown } from '../plant.ts';
import type { Followed } from './followed.ts';

/**
 * Says why a plan has no more of a product by a period. It looks at what the plan leaves free, and so tells what stands
 * in the way in this plan, not that no other plan could do better.
 */
export function causesIn({
  plant,
  machines,
  products: flows,
  noise,
}: Followed): (product: number, period: number, units: number) => string {
  const runs = new Set(machines.flatMap(({ steps }) => steps.map(({ rate, period }) => `${rate.index} ${period}`)));
  const quickestSetup = plant.rates.map(({ machine, setup }) => {
    const others = plant.machines[machine].changeovers.filter((_, from) => from !== setup);
    return others.length > 0 ? Math.min(...others.map((row) => row[setup].hours)) : 0;
  });
  /** By rate and period, the units that the machine's idle hours could add. */
  const room = plant.rates.map((rate) => range(plant.periods).map((period) => roomFor(rate, period)));

  function roomFor(rate: Rate, period: number): number {
    const [{ hours, firstOpenPeriod }, { production, changeovers }] = [
      plant.machines[rate.machine],
      machines[rate.machine],
    ];
    const isRunning = runs.has(`${rate.index} ${period}`);
    const idle = hours[period] - production[period] - changeovers[period] - (isRunning ? 0 : quickestSetup[rate.index]);
    if (period < firstOpenPeriod || idle <= tolerance.visible) return 0;
    const units = roundedDown(idle / rate.hoursPerUnit, rate.lotMultiple);
    return isRunning || units >= rate.minimumLot ? units : 0;
  }

  function machinesOf(product: number, verb: [one: string, several: string]): string {
    const { rates } = plant.products[product];
    return `${listed(
      rates.map(({ machine }) => plant.machines[machine].name),
      3,
    )} ${verb[rates.length > 1 ? 1 : 0]}`;
  }

  /** Undefined if hours and materials are there. */
  function obstacle(product: number, period: number, units: number): string | undefined {
    const { rates, leadTime, purchaseCost, shelfLife, components } = plant.products[product];
    const last = period - leadTime;
    if (rates.length === 0 && purchaseCost === undefined)
      return 'it is neither made nor bought, and stock and receipts run out';
    if (last < 0) return `its lead time is ${leadTime} ${leadTime > 1 ? 'periods' : 'period'}`;
    if (purchaseCost !== undefined) return undefined;
    const upTo = plant.horizon.nameOf(last);
    if (rates.every(({ machine }) => last < plant.machines[machine].firstOpenPeriod))
      return `${machinesOf(product, ['is', 'are'])} frozen in ${upTo}`;

    const first = Math.max(0, last - shelfLife);
    const more = sum(rates.map(({ index }) => sum(room[index].slice(first, last + 1))));
    const span = first === last ? `in ${upTo}` : first === 0 ? `up to ${upTo}` : `from period ${first + 1} to ${upTo}`;
    if (more <= noise[product]) return `${machinesOf(product, ['is', 'are'])} full ${span}${overtimeLeft(rates, last)}`;
    for (const { product: part, quantity } of components) {
      const missing = quantity * units - flows[part].held[last];
      const cause = missing > noise[part] && obstacle(part, last, missing);
      if (cause) return `${plant.products[part].name} is missing: ${cause}`;
    }
    if (more >= units - noise[product]) return undefined;
    return `${machinesOf(product, ['has', 'have'])} hours for only ${formatAmount(more)} more ${span}`;
  }

  function overtimeLeft(rates: Rate[], period: number): string {
    const isLeft = rates.some(
      ({ machine }) => plant.machines[machine].overtimeHours - machines[machine].overtime[period] > tolerance.visible,
    );
    return isLeft ? ', short of more overtime' : '';
  }

  function choice(product: number, period: number): string {
    const { rates, leadTime, purchaseCost } = plant.products[product];
    const last = period - leadTime;
    if (purchaseCost !== undefined) return 'the plan takes the delay rather than buy more';
    if (rates.some(({ index }) => room[index][last] > noise[product]))
      return 'there are hours for it, but the plan takes the delay rather than pay for another changeover or batch';
    return `${machinesOf(product, ['is', 'are'])} full in ${plant.horizon.nameOf(last)}, and the plan takes the delay rather than make it earlier`;
  }

  return (product, period, units) => obstacle(product, period, units) ?? choice(product, period);
}
