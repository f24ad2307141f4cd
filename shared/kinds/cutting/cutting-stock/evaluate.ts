import type { Evaluation } from '../../../methods/problem.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { tidy } from '../../../planning/checks.ts';
import { groupBy, sum } from '../../../support/arrays.ts';
import type { CuttingPlan } from './schema.ts';
import { leftOf, type Roll, sizeName, type Yard } from './yard.ts';

/** A pattern of a plan, with what it names looked up. */
export interface Layout {
  pattern: string;
  roll: Roll;
  material: string;
  rolls: number;
  pieces: CuttingPlan['cuts'];
}

export function layoutsOf(yard: Yard, { patterns, cuts }: CuttingPlan, violations: string[] = []): Layout[] {
  const cutsOf = groupBy(cuts, ({ pattern }) => pattern);
  const rollNamed = new Map<string | undefined, Roll>(yard.rolls.map((roll) => [roll.name, roll]));
  if (yard.rolls.length === 1) rollNamed.set(undefined, yard.rolls[0]);
  const layouts = patterns.flatMap(({ pattern, stock, material: given, rolls }) => {
    const pieces = cutsOf.get(pattern) ?? [];
    cutsOf.delete(pattern);
    const fail = (cause: string): [] => {
      violations.push(`pattern ${pattern} ${cause}`);
      return [];
    };
    const roll = rollNamed.get(stock);
    if (!roll)
      return fail(stock ? `is cut from ${stock}, which is no stock` : 'does not say which stock it is cut from');
    const material = roll.materials.length === 1 ? roll.materials[0] : yard.materialNamed(given);
    if (!roll.materials.includes(material)) return fail('does not name a material that is ordered');
    return { pattern, roll, material, rolls, pieces };
  });
  for (const pattern of cutsOf.keys()) violations.push(`pattern ${pattern} has cuts, but is not in table patterns`);
  return layouts;
}

/** Each order with the pieces that it lacks. A piece that names no order goes to the first that needs one like it. */
export function shortfallsOf({ orders }: Yard, layouts: Layout[]): (Yard['orders'][number] & { missing: number })[] {
  const made = new Map<string, number>();
  const keyOf = (material: string, width: number, order = ''): string => `${width}\0${material}\0${order}`;
  for (const { material, rolls, pieces } of layouts) {
    for (const { width, count, order } of pieces) {
      const key = keyOf(material, width, order);
      made.set(key, (made.get(key) ?? 0) + count * rolls);
    }
  }
  return orders.flatMap((line) => {
    let missing = line.demand;
    for (const key of [keyOf(line.material, line.width, line.order), keyOf(line.material, line.width)]) {
      const taken = Math.min(missing, made.get(key) ?? 0);
      made.set(key, (made.get(key) ?? 0) - taken);
      missing -= taken;
    }
    return missing > 0 ? { ...line, missing } : [];
  });
}

/** With an `uncutPrice`, pieces may be left uncut. Ties go to the least waste, of which pieces too many are a part. */
export function evaluate(yard: Yard, plan: CuttingPlan, uncutPrice?: number): Required<Evaluation> {
  const violations: string[] = [];
  const layouts = layoutsOf(yard, plan, violations);
  for (const layout of layouts) violations.push(...faultsOf(layout));
  for (const [{ name, available }, same] of groupBy(layouts, ({ roll }) => roll)) {
    const rolls = sum(same.map((layout) => layout.rolls));
    if (rolls > available) violations.push(`${rolls} rolls of ${name} are cut, and ${available} are available`);
  }
  const shortfalls = shortfallsOf(yard, layouts);
  for (const line of uncutPrice === undefined ? shortfalls : []) {
    const { order, demand, missing } = line;
    violations.push(`${demand - missing} pieces of ${sizeName(line)} are cut for ${order}, and ${demand} are ordered`);
  }

  const cost = sum(layouts.map(({ roll, rolls }) => rolls * roll.cost));
  const uncutWidth = sum(shortfalls.map(({ width, missing }) => width * missing));
  const uncut = tidy(uncutWidth * (uncutPrice ?? 0));
  const usedUp = sum(layouts.map(({ roll, rolls, pieces }) => rolls * (roll.width - leftOf(roll, pieces).offcut)));
  const delivered = sum(yard.orders.map(({ width, demand }) => width * demand)) - uncutWidth;
  return {
    objective: cost + uncut,
    breakdown: { rolls: cost, ...(uncut > 0 && { uncut }) },
    violations,
    tieBreak: tidy(tidy(usedUp) - tidy(delivered)),
  };
}

function* faultsOf({ pattern, roll, rolls, pieces }: Layout): Generator<string> {
  const counts = pieces.map(({ count }) => count);
  if (![rolls, ...counts].every((count) => Number.isInteger(count) && count >= 0)) {
    yield `pattern ${pattern}: rolls and pieces must be whole numbers`;
  }
  const lost = roll.trim + roll.kerf * Math.max(0, sum(counts) - 1);
  const total = sum(pieces.map(({ width, count }) => width * count)) + lost;
  // Counts are whole, so only the sum of decimal widths needs any tolerance.
  if (total > roll.width * (1 + tolerance.cancellation) + tolerance.keptCoefficient) {
    const how = lost > 0 ? ' with kerf and trim' : '';
    yield `pattern ${pattern} is ${tidy(total)} wide${how}, and ${roll.name} only ${roll.width}`;
  }
}
