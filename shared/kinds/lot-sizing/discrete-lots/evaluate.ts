import type { Evaluation } from '../../../methods/problem.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { rowsByPeriod } from '../../../planning/by-period.ts';
import { exceeds } from '../../../planning/checks.ts';
import { unitsByPeriod } from '../../../planning/common-tables.ts';
import { groupBy, sum } from '../../../support/arrays.ts';
import { formatAmount } from '../../../support/words.ts';
import { idle, type LineData, type LinePlan } from './schema.ts';

/** A product's name, or undefined for an idle machine. */
type State = string | undefined;

export function evaluator(data: LineData): (plan: LinePlan) => Evaluation {
  const { periods, products, initialSetup } = data;
  const due = unitsByPeriod(products, periods, data.demand);
  const batchSizes = new Map(
    rowsByPeriod(products, 'product', data.productPeriods, periods).map((own) => [own[0].product, own]),
  );
  const costOfChange = changeCosts(data);
  const keepsSetup = data.idling === 'keeps-setup';

  return (plan) => {
    const violations: string[] = [];
    const lots = plan.lots.filter(({ quantity }) => quantity !== 0);
    const running = new Array<State>(periods).fill(undefined);
    for (const { period, product, quantity } of lots) {
      const batch = batchSizes.get(product)?.[period - 1].batchSize ?? 0;
      if (running[period - 1] !== undefined) violations.push(`period ${period}: only one batch can be made`);
      if (exceeds(quantity, batch) || exceeds(batch, quantity))
        violations.push(`period ${period}: a batch of ${product} is ${batch}, not ${quantity}`);
      running[period - 1] = product;
    }

    const states = keepsSetup ? running.filter((state) => state !== undefined) : running;
    if (initialSetup !== undefined) states.unshift(batchSizes.has(initialSetup) ? initialSetup : undefined);
    const breakdown = {
      changeovers: sum(states.slice(1).map((to, place) => costOfChange(states[place], to))),
      holding: 0,
    };

    const made = unitsByPeriod(products, periods, lots);
    products.forEach(({ product, holdingCost, openingStock, batchSize }, position) => {
      let stock = openingStock;
      for (let period = 0; period < periods; period++) {
        stock += made[position][period] - due[position][period];
        if (stock < -tolerance.feasibility * batchSize)
          violations.push(`period ${period + 1}: ${product} is short by ${formatAmount(-stock)}`);
        breakdown.holding += holdingCost * Math.max(0, stock);
      }
      // Where batches differ in size, it cannot be said which of them is the one too many.
      if (
        keepsSetup &&
        data.productPeriods.length === 0 &&
        sum(made[position]) > 0 &&
        stock >= batchSize * (1 - tolerance.rounding)
      ) {
        violations.push(`more batches of ${product} are made than its demand needs`);
      }
    });
    return { objective: breakdown.changeovers + breakdown.holding, breakdown, violations };
  };
}

function changeCosts(data: LineData): (from: State, to: State) => number {
  const keyOf = (...names: State[]): string => JSON.stringify(names);
  if (data.attributes.length === 0) {
    const costs = new Map(data.changeovers.map(({ from, to, cost }) => [keyOf(from, to), cost]));
    for (const { product, startCost, stopCost } of data.products) {
      costs.set(keyOf(undefined, product), startCost).set(keyOf(product, undefined), stopCost);
    }
    return (from, to) => costs.get(keyOf(from, to)) ?? 0;
  }
  const names = [...groupBy(data.attributes, ({ attribute }) => attribute).keys()];
  const values = new Map(data.attributes.map(({ product, attribute, value }) => [keyOf(product, attribute), value]));
  const costs = new Map(
    data.attributeChanges.map(({ attribute, from, to, cost }) => [keyOf(attribute, from, to), cost]),
  );
  return (from, to) => {
    const each = names.map(
      (name) => costs.get(keyOf(name, ...[from, to].map((state) => values.get(keyOf(state, name)) ?? idle))) ?? 0,
    );
    return data.attributeCosts === 'sum' ? sum(each) : Math.max(...each);
  };
}
