import type { DecomposableProblem } from '../../../methods/dantzig-wolfe/index.ts';
import type { Context } from '../../../methods/method.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { unitsByPeriod } from '../../../planning/common-tables.ts';
import { sum } from '../../../support/arrays.ts';
import { InputError } from '../../../support/errors.ts';
import { once } from '../../../support/once.ts';
import { listed } from '../../../support/words.ts';
import { byProduct } from './by-product.ts';
import { evaluator } from './evaluate.ts';
import { greedySchedule } from './greedy.ts';
import { lineLandscape } from './landscape.ts';
import { type Line, lineOf, planOf, type Schedule, scheduleOf } from './line.ts';
import { type LineModel, lineModel, type Shape } from './models.ts';
import type { LineData, LinePlan } from './schema.ts';
import { varyingBatchModel } from './varying-batches.ts';

export interface LineProblem extends DecomposableProblem<LinePlan> {
  /** Asking for it refuses an instance whose batches vary. */
  readonly line: Line;
  hasVaryingBatches?: boolean;
  planOf(schedule: Schedule): LinePlan;
  scheduleOf(plan: LinePlan): Schedule;
}

export function lineProblem(data: LineData, settings: Record<string, unknown>): LineProblem {
  if (data.productPeriods.length > 0) return varyingProblem(data);
  const line = lineOf(data);
  const modelOf = (shape: Shape): (() => LineModel) => once(() => lineModel(data, line, shape));
  const flows = modelOf({ changeovers: 'products' });
  return {
    line,
    planOf: (schedule) => planOf(data, schedule),
    scheduleOf: (plan) => scheduleOf(data, plan),
    evaluate: evaluator(data),
    obstacles: () => obstacles(data, line),
    formulations: {
      tight: modelOf({ changeovers: 'products', ordersAhead: 3 }),
      milp1: modelOf({ changeovers: 'pairwise' }),
      milp2: flows,
      milp3: modelOf({ changeovers: 'products', ordersAhead: Infinity }),
      dlsp1: flows,
      ...(data.attributes.length > 0 && { dlsp2: modelOf({ changeovers: 'attributes' }) }),
    },
    decompositions: { product: () => byProduct(line, flows()) },
    landscape: lineLandscape(data, line, settings.moves === 'paper' ? 'paper' : 'blocks'),
  };
}

function varyingProblem(data: LineData): LineProblem {
  const refuse = (): never => {
    throw new InputError('this method needs batches of one size; with productPeriods, use monolithic or windows');
  };
  const dlsp1 = once(() => varyingBatchModel(data));
  return {
    get line() {
      return refuse();
    },
    hasVaryingBatches: true,
    planOf: refuse,
    scheduleOf: refuse,
    evaluate: evaluator(data),
    formulations: { dlsp1 },
    decompositions: { product: refuse },
  };
}

/** Returns whether there is a plan at all. */
export function offerGreedy(context: Context<LineProblem>): boolean {
  const schedule = greedySchedule(context.problem.line);
  if (schedule) context.offer(context.problem.planOf(schedule));
  else context.prove(Infinity);
  return schedule !== undefined;
}

/** There is a plan unless, by some period, more batches are due than periods have passed. */
function obstacles({ products, demand, periods }: LineData, line: Line): string[] {
  if (greedySchedule(line)) return [];
  const units = unitsByPeriod(products, periods, demand);
  const short = products.map(({ openingStock }) => -openingStock);
  for (let period = 1; period <= periods; period++) {
    const batches = products.map(({ batchSize }, product) => {
      short[product] += units[product][period - 1];
      return Math.max(0, Math.ceil(short[product] / batchSize - tolerance.rounding));
    });
    if (sum(batches) <= period) continue;
    const shares = products.flatMap(({ product }, position) =>
      batches[position] > 0 ? `"${product}" (${batches[position]})` : [],
    );
    return [
      `${sum(batches)} batches are due by the end of period ${period}, but each period makes only one.`,
      `They are of ${listed(shares)}.`,
    ];
  }
  return [];
}
