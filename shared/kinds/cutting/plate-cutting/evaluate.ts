import type { Evaluation } from '../../../methods/problem.ts';
import { exceeds } from '../../../planning/checks.ts';
import { groupBy, sum, zeros } from '../../../support/arrays.ts';
import { formatAmount } from '../../../support/words.ts';
import { indexBy } from '../../../tables/schema.ts';
import { evaluate as evaluateAssembly } from '../../lot-sizing/capacitated-lots/index.ts';
import { assemblyOf, type FactoryData, type FactoryPlan, ratesOf } from './schema.ts';

export function evaluate(data: FactoryData, { lots, plates }: FactoryPlan): Evaluation {
  const rates = ratesOf(data);
  const { breakdown: assembly, violations } = evaluateAssembly(assemblyOf(data), { lots }, rates);
  const [partNamed, productNamed] = [indexBy(data.parts, 'part'), indexBy(data.products, 'product')];
  const [billOf, cutsOf] = [
    groupBy(data.bills, ({ product }) => product),
    groupBy(data.patterns, ({ pattern }) => pattern),
  ];
  const [needed, cut] = [zeros(data.periods, data.parts.length), zeros(data.periods, data.parts.length)];
  for (const { period, product, quantity } of lots) {
    for (const row of billOf.get(product) ?? []) needed[period - 1][partNamed(row.part)] += row.quantity * quantity;
  }
  for (const { period, pattern, plates: used } of plates) {
    if (data.wholePlates && !Number.isInteger(used))
      violations.push(`period ${period}: ${used} plates of ${pattern} are not a whole number`);
    for (const { part, count } of cutsOf.get(pattern) ?? []) cut[period - 1][partNamed(part)] += count * used;
  }
  needed.forEach((wanted, period) => {
    for (const [part, units] of wanted.entries()) {
      if (exceeds(units, cut[period][part]))
        violations.push(
          `period ${period + 1}: ${formatAmount(units - cut[period][part])} too few of ${data.parts[part].part} are cut`,
        );
    }
  });
  const breakdown = {
    ...assembly,
    assembly: sum(
      lots.map(({ period, product, quantity }) => quantity * rates[productNamed(product)][period - 1].unitCost),
    ),
    plates: data.plateCost * sum(plates.map((row) => row.plates)),
  };
  return { objective: sum(Object.values(breakdown)), breakdown, violations };
}
