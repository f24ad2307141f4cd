import type { Evaluation } from '../../../methods/problem.ts';
import { exceeds } from '../../../planning/checks.ts';
import { unitsByPeriod } from '../../../planning/common-tables.ts';
import { heldAndOwed, netStock } from '../../../planning/stock/net-stock.ts';
import { groupBy, sum, zeros } from '../../../support/arrays.ts';
import { indexBy } from '../../../tables/schema.ts';
import type { CuringData, CuringPlan } from './schema.ts';

export function evaluate(data: CuringData, plan: CuringPlan): Evaluation {
  const { periods, parts, products } = data;
  const violations: string[] = [];
  const breakdown = { runs: 0, holding: 0, backlog: 0 };
  const partNamed = indexBy(parts, 'part');
  const durations = new Map(data.configurations.map(({ configuration, duration }) => [configuration, duration]));
  const change = zeros(parts.length, periods);

  const loads = plan.loads.filter(({ quantity }) => quantity > 0).sort((one, other) => one.period - other.period);
  for (const { autoclave, length } of data.autoclaves) {
    let freeFrom = 1;
    for (const [period, rows] of groupBy(
      loads.filter((load) => load.autoclave === autoclave),
      (load) => load.period,
    )) {
      const where = `${autoclave}, period ${period}`;
      const contents = rows.map(({ part, quantity }) => ({ ...parts[partNamed(part)], quantity }));
      const [{ configuration }] = contents;
      const run = data.runCosts.find((row) => row.autoclave === autoclave && row.configuration === configuration);
      if (!run) violations.push(`${where}: it cannot run ${configuration}`);
      if (period < freeFrom) violations.push(`${where}: it is still busy`);
      if (contents.some((part) => part.configuration !== configuration))
        violations.push(`${where}: the parts need different cures`);
      if (exceeds(sum(contents.map((part) => part.quantity * part.length)), length))
        violations.push(`${where}: the trays do not fit`);
      breakdown.runs += run?.cost ?? 0;
      freeFrom = period + (durations.get(configuration) ?? 1);
      if (freeFrom <= periods) for (const { part, quantity } of rows) change[partNamed(part)][freeFrom - 1] += quantity;
    }
  }

  const [assembled, due] = [plan.lots, data.demand].map((rows) => unitsByPeriod(products, periods, rows));
  const productNamed = indexBy(products, 'product');
  for (const { product, part, quantity } of data.bills) {
    for (const [period, units] of assembled[productNamed(product)].entries())
      change[partNamed(part)][period] -= quantity * units;
  }
  parts.forEach(({ part, holdingCost }, position) => {
    for (let period = 0, stock = 0; period < periods; period++) {
      stock += change[position][period];
      if (stock < 0 && change[position][period] < 0)
        violations.push(`period ${period + 1}: ${-stock} too few of ${part} are cured`);
      breakdown.holding += holdingCost * Math.max(0, stock);
    }
  });
  products.forEach(({ holdingCost, backlogCost }, position) => {
    const { held, owed } = heldAndOwed(netStock(0, assembled[position], due[position]));
    breakdown.holding += holdingCost * held;
    breakdown.backlog += backlogCost * owed;
  });
  return { objective: sum(Object.values(breakdown)), breakdown, violations };
}
