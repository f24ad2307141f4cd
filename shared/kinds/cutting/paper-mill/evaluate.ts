import type { Evaluation } from '../../../methods/problem.ts';
import { exceeds } from '../../../planning/checks.ts';
import { unitsByPeriod } from '../../../planning/common-tables.ts';
import { heldAndOwed, netStock } from '../../../planning/stock/net-stock.ts';
import { groupBy, range, sum, zeros } from '../../../support/arrays.ts';
import { formatAmount } from '../../../support/words.ts';
import { indexBy } from '../../../tables/schema.ts';
import type { MillData, MillPlan } from './schema.ts';

export function evaluate(data: MillData, plan: MillPlan): Evaluation {
  const { periods, jumbos, products } = data;
  const violations: string[] = [];
  const breakdown = { production: 0, setups: 0, trim: 0, holding: 0, surplus: 0 };
  const [made, cut] = [zeros(jumbos.length, periods), zeros(jumbos.length, periods)];
  const rolls = zeros(products.length, periods);
  const productNamed = indexBy(products, 'product');

  function enter(tally: number[][], { machine, grade, period, jumbos: count }: MillPlan['lots'][number]): number {
    const jumbo = jumbos.findIndex((row) => row.machine === machine && row.grade === grade);
    if (jumbo < 0) violations.push(`period ${period}: ${machine} cannot make ${grade}`);
    else tally[jumbo][period - 1] += count;
    return jumbo;
  }

  function keep(stock: number[], holdingCost: number, what: string): void {
    const short = stock.findIndex((level) => level < 0);
    if (short >= 0) violations.push(`period ${short + 1}: ${-stock[short]} too few ${what}`);
    breakdown.holding += holdingCost * heldAndOwed(stock).held;
  }

  for (const lot of plan.lots) enter(made, lot);
  const cutsOf = groupBy(plan.cuts, ({ pattern }) => pattern);
  for (const row of plan.patterns) {
    const jumbo = jumbos[enter(cut, row)];
    let width = 0;
    for (const { product: name, count } of cutsOf.get(row.pattern) ?? []) {
      const product = productNamed(name);
      if (products[product].grade !== row.grade) violations.push(`pattern ${row.pattern}: ${name} is not ${row.grade}`);
      width += count * products[product].width;
      rolls[product][row.period - 1] += count * row.jumbos;
    }
    cutsOf.delete(row.pattern);
    if (!jumbo) continue;
    if (exceeds(width, jumbo.width)) violations.push(`pattern ${row.pattern}: the rolls are wider than the jumbo`);
    breakdown.trim += row.jumbos * jumbo.trimCost * Math.max(0, jumbo.width - width);
  }
  for (const pattern of cutsOf.keys()) violations.push(`pattern ${pattern} has cuts, but no row in patterns`);

  for (const { machine, hours: usual } of data.machines) {
    for (const period of range(periods)) {
      let needed = 0;
      jumbos.forEach((jumbo, row) => {
        if (jumbo.machine !== machine || made[row][period] === 0) return;
        needed += jumbo.setupHours + jumbo.hours * made[row][period];
        breakdown.production += jumbo.cost * made[row][period];
        breakdown.setups += jumbo.setupCost;
      });
      const hours = data.capacities.find((row) => row.machine === machine && row.period === period + 1)?.hours ?? usual;
      if (exceeds(needed, hours))
        violations.push(
          `period ${period + 1}: ${machine} needs ${formatAmount(needed)} of ${formatAmount(hours)} hours`,
        );
    }
  }

  jumbos.forEach(({ machine, grade, holdingCost }, row) => {
    keep(netStock(0, made[row], cut[row]), holdingCost, `jumbos of ${grade} are made on ${machine}`);
  });
  const due = unitsByPeriod(products, periods, data.demand);
  products.forEach(({ product, holdingCost, surplusCost }, row) => {
    const stock = netStock(0, rolls[row], due[row]);
    keep(stock, holdingCost, `rolls of ${product} are cut`);
    breakdown.surplus += surplusCost * Math.max(0, stock[periods - 1]);
  });
  return { objective: sum(Object.values(breakdown)), breakdown, violations };
}
