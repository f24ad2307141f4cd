import * as tolerance from '../../../model/tolerances.ts';
import { groupBy, range, sum } from '../../../support/arrays.ts';
import type { Line } from './line.ts';
import type { Loading } from './loadings.ts';
import type { PulpPlan } from './schema.ts';

/** By conveyor, a position in its loadings. */
export type Pattern = readonly number[];

export interface PatternRun {
  period: number;
  pattern: Pattern;
}

export interface TimedRun extends PatternRun {
  hours: number;
}

export function isSame(one: Pattern, other: Pattern): boolean {
  return one === other || one.every((loading, conveyor) => loading === other[conveyor]);
}

export function distinct(patterns: readonly Pattern[]): Pattern[] {
  return [...new Map(patterns.map((pattern) => [pattern.join(), pattern])).values()];
}

export function loadingsIn(line: Line, pattern: Pattern): Loading[] {
  return pattern.map((loading, conveyor) => line.loadings[conveyor][loading]);
}

export function mouldsIn(line: Line, pattern: Pattern): number[] {
  const total = line.data.products.map(() => 0);
  for (const { moulds } of loadingsIn(line, pattern))
    for (let product = 0; product < total.length; product++) total[product] += moulds[product];
  return total;
}

/** Whether the loadings go together. They may be those of the first few conveyors only. */
export function isMountable(line: Line, pattern: Pattern): boolean {
  if (pattern.includes(-1)) return false;
  const moulds = mouldsIn(line, pattern);
  const ascends = ({ arrangement }: Loading, conveyor: number, all: Loading[]): boolean =>
    conveyor === 0 || all[conveyor - 1].arrangement <= arrangement;
  return (
    moulds.every((count, product) => count <= line.data.products[product].moulds) &&
    line.incompatible.every(([one, other]) => moulds[one] === 0 || moulds[other] === 0) &&
    (!line.orderedConveyors || loadingsIn(line, pattern).every(ascends))
  );
}

const mostTries = 200_000;

/** Some pattern, by backtracking, with these arrangements if any are given. `none` is proven; `unknown` means that the tries ran out. */
export function firstPattern(line: Line, arrangements?: number[]): Pattern | 'none' | 'unknown' {
  let tries = 0;
  const extend = (start: Pattern): Pattern | undefined => {
    if (start.length === line.loadings.length) return start;
    for (const [loading, { arrangement }] of line.loadings[start.length].entries()) {
      if (arrangements && arrangements[start.length] !== arrangement) continue;
      if (++tries > mostTries) return undefined;
      const found = isMountable(line, [...start, loading]) && extend([...start, loading]);
      if (found) return found;
    }
    return undefined;
  };
  return extend([]) ?? (tries > mostTries ? 'unknown' : 'none');
}

export function setupBetween(line: Line, before: Pattern, after: Pattern): { hours: number; cost: number } {
  if (isSame(before, after)) return { hours: 0, cost: 0 };
  const { products } = line.data;
  let { stopHours: hours, stopCost: cost } = line.data;
  line.loadings.forEach((loadings, conveyor) => {
    const [from, to] = [loadings[before[conveyor]], loadings[after[conveyor]]];
    if (from === to) return;
    hours += line.changeoverHours[from.arrangement][to.arrangement];
    cost += line.changeoverCost[from.arrangement][to.arrangement];
    for (let product = 0; product < products.length; product++) {
      const moved = Math.abs(to.moulds[product] - from.moulds[product]);
      hours += moved * products[product].mouldHours;
      cost += moved * products[product].mouldCost;
    }
  });
  return { hours, cost };
}

/** The position of the loading with this arrangement and these moulds, or -1. */
export function loadingWith(line: Line, conveyor: number, arrangement: number, moulds: number[]): number {
  return line.loadings[conveyor].findIndex(
    (loading) =>
      loading.arrangement === arrangement && loading.moulds.every((count, product) => count === moulds[product]),
  );
}

/** Joins neighbours that are one run, and leaves out those that neither set up nor make anything. */
export function planOf(line: Line, runs: readonly TimedRun[]): PulpPlan {
  const { products, conveyors } = line.data;
  const patterns = distinct(runs.map(({ pattern }) => pattern));
  const plan: PulpPlan = { runs: [], lanes: [], moulds: [] };
  for (const run of runs) {
    const pattern = String(patterns.findIndex((other) => isSame(other, run.pattern)) + 1);
    // Hours are multiplied by thousands of units an hour, so they keep all their digits.
    const hours = run.hours > tolerance.cancellation ? run.hours : 0;
    const last = plan.runs.at(-1);
    if (last?.pattern === pattern && last.period === run.period + 1) last.hours += hours;
    else if (last?.pattern !== pattern || hours > 0) plan.runs.push({ period: run.period + 1, pattern, hours });
  }
  patterns.forEach((pattern, place) => {
    loadingsIn(line, pattern).forEach(({ arrangement, lanes, faces }, conveyor) => {
      const where = { pattern: String(place + 1), conveyor: conveyors[conveyor].conveyor };
      const carried = range(products.length).filter((product) => lanes[product] > 0);
      for (const index of carried) {
        const { product } = products[index];
        plan.lanes.push({ ...where, arrangement: line.arrangements[arrangement], product, lanes: lanes[index] });
        for (const [face, moulds] of faces.entries())
          plan.moulds.push({ ...where, face: face + 1, product, moulds: moulds[index] });
      }
    });
  });
  return plan;
}

/** The runs of a sound plan that mount a new pattern. The first is moved to period 0, where it is free as well. */
export function startsOf(line: Line, plan: PulpPlan): PatternRun[] {
  const { products, conveyors } = line.data;
  const [lanesIn, mouldRowsIn] = [
    groupBy(plan.lanes, (row) => row.pattern),
    groupBy(plan.moulds, (row) => row.pattern),
  ];
  const patternNamed = (name: string): Pattern =>
    conveyors.map(({ conveyor }, index) => {
      const arrangement = lanesIn.get(name)?.find((row) => row.conveyor === conveyor)?.arrangement ?? '';
      const rows = mouldRowsIn.get(name)?.filter((row) => row.conveyor === conveyor) ?? [];
      const moulds = products.map(({ product }) => sum(rows.map((row) => (row.product === product ? row.moulds : 0))));
      return loadingWith(line, index, line.arrangements.indexOf(arrangement), moulds);
    });
  return withoutRepeatedPatterns(
    [...plan.runs]
      .sort((one, other) => one.period - other.period)
      .map(({ period, pattern }, place) => ({ period: place > 0 ? period - 1 : 0, pattern: patternNamed(pattern) })),
  );
}

export function withoutRepeatedPatterns(runs: readonly PatternRun[]): PatternRun[] {
  return runs.filter(({ pattern }, place) => place === 0 || !isSame(pattern, runs[place - 1].pattern));
}

/** By period, the patterns that can run: the one carried over unless new ones take every run, then the new ones. */
export function patternsByPeriod(line: Line, starts: readonly PatternRun[]): Pattern[][] {
  let next = 0;
  return line.hours.map((_, period) => {
    const patterns = next > 0 ? [starts[next - 1].pattern] : [];
    while (starts[next]?.period === period) patterns.push(starts[next++].pattern);
    return patterns.length > line.data.runsPerPeriod ? patterns.slice(1) : patterns;
  });
}
