import type { Evaluation } from '../../../methods/problem.ts';
import { periodDays } from '../../../planning/calendar.ts';
import { exceeds, tidy } from '../../../planning/checks.ts';
import { unitsByPeriod } from '../../../planning/common-tables.ts';
import { heldAndOwed, netStock } from '../../../planning/stock/net-stock.ts';
import { groupBy, range, sum } from '../../../support/arrays.ts';
import { formatAmount } from '../../../support/words.ts';
import type { GlassData, GlassPlan } from './schema.ts';

export function evaluate(data: GlassData, plan: GlassPlan): Evaluation {
  const violations: string[] = [];
  const breakdown = { holding: 0, backlog: 0, changeovers: checkCampaigns(data, plan, violations) };
  const [made, due] = [plan.lots, data.demand].map((rows) => unitsByPeriod(data.products, data.periods, rows));
  for (const { period, product, quantity } of plan.lots) {
    if (exceeds(0, quantity)) violations.push(`period ${period}: the quantity of ${product} is negative`);
  }
  checkOutput(data, plan, made, violations);
  data.products.forEach(({ openingStock, holdingCost, backlogCost }, product) => {
    const { held, owed } = heldAndOwed(netStock(openingStock, made[product], due[product]));
    breakdown.holding += holdingCost * held;
    breakdown.backlog += backlogCost * owed;
  });
  return { objective: sum(Object.values(breakdown)), breakdown, violations };
}

/** Days are compared to the precision of a period's length, wherever in the horizon they lie. */
function isLonger({ daysPerPeriod }: GlassData, days: number, limit: number): boolean {
  return exceeds(daysPerPeriod + days - limit, daysPerPeriod);
}

function differ(data: GlassData, days: number, other: number): boolean {
  return isLonger(data, days, other) || isLonger(data, other, days);
}

/** Returns the cost of the changeovers. */
function checkCampaigns(data: GlassData, { campaigns }: GlassPlan, violations: string[]): number {
  const horizon = sum(periodDays(data));
  let cost = 0;
  campaigns.forEach(({ family, start, end }, place) => {
    const broken = (rule: string): void => void violations.push(`campaign ${place + 1} (${family}): ${rule}`);
    const [isFirst, isLast] = [place === 0, place === campaigns.length - 1];
    // The horizon cuts through the first and the last campaign.
    const least = isFirst || isLast ? 0 : (data.families.find((row) => row.family === family)?.minimumDays ?? 0);
    if (isLonger(data, least, end - start)) broken(`it lasts ${tidy(end - start)} days, and the least is ${least}`);
    if (isLast && differ(data, end, horizon)) broken(`it ends on day ${end}, and the furnace runs to day ${horizon}`);
    if (isFirst) {
      if (differ(data, start, 0)) broken(`it starts on day ${start}, and the furnace runs from day 0`);
      if (family !== (data.openingFamily ?? family)) broken(`the furnace starts on ${data.openingFamily}`);
      return;
    }
    const before = campaigns[place - 1];
    const changeover = data.changeovers.find(({ from, to }) => from === before.family && to === family);
    if (before.family === family) broken('it follows a campaign of the same family; list the two as one');
    else if (!changeover) broken(`the changeover from ${before.family} is forbidden`);
    else if (differ(data, start - before.end, changeover.days))
      broken(`it starts ${tidy(start - before.end)} days after the last, and the changeover takes ${changeover.days}`);
    cost += changeover?.cost ?? 0;
  });
  return cost;
}

/** In each period a family's lots must fill its campaigns' days, in a mix that the yields allow. */
function checkOutput(data: GlassData, { campaigns }: GlassPlan, made: number[][], violations: string[]): void {
  const { products } = data;
  const productsOf = groupBy(range(products.length), (product) => products[product].family);
  let opens = 0;
  periodDays(data).forEach((length, period) => {
    const broken = (rule: string): void => void violations.push(`period ${period + 1}: ${rule}`);
    const unitsOf = (chosen: number[]): number => sum(chosen.map((product) => made[product][period]));
    for (const [family, own] of productsOf) {
      const running = sum(
        campaigns
          .filter((campaign) => campaign.family === family)
          .map(({ start, end }) => Math.max(0, Math.min(end, opens + length) - Math.max(start, opens))),
      );
      const needed = sum(own.map((product) => made[product][period] / products[product].rate));
      if (differ(data, needed, running))
        broken(`${family} runs for ${tidy(running)} days, and its lots take ${tidy(needed)}`);
    }
    for (const { family, quality, size, share } of data.yields) {
      const own = productsOf.get(family) ?? [];
      const fine = unitsOf(own.filter((each) => products[each].quality <= quality && products[each].size <= size));
      const most = share * unitsOf(own);
      const fastest = Math.max(...own.map((product) => products[product].rate));
      if (!isLonger(data, fine / fastest, most / fastest)) continue;
      const grade = `quality ${quality} and size ${size} or better`;
      broken(`${formatAmount(fine)} of ${family} has ${grade}, and the furnace yields ${formatAmount(most)}`);
    }
    opens += length;
  });
}
