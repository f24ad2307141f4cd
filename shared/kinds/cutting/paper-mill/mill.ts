import * as tolerance from '../../../model/tolerances.ts';
import { unitsByPeriod } from '../../../planning/common-tables.ts';
import { groupBy, range, sum } from '../../../support/arrays.ts';
import { indexBy } from '../../../tables/schema.ts';
import type { MillData, MillPlan } from './schema.ts';

/** A grade as one machine makes it. */
export interface Jumbo extends Omit<MillData['jumbos'][number], 'machine' | 'grade'> {
  machine: number;
  grade: number;
  /** Those of its grade that fit, the widest first. A pattern counts its rolls in this order. */
  products: number[];
  /** By period, limits that some best plan keeps. */
  mostMade: number[];
  mostCut: number[];
}

/** An instance by position. Periods count from 0. */
export interface Mill {
  data: MillData;
  periods: number;
  /** By machine and period. */
  hours: number[][];
  jumbos: Jumbo[];
  products: (MillData['products'][number] & { due: number[] })[];
  /** Positions in `jumbos`, by machine. */
  jumbosOn: number[][];
  grades: { jumbos: number[]; products: number[] }[];
}

/** One way to cut a jumbo, and how many are cut that way in a period. Only an LP's `times` are fractions. */
export interface Cut {
  jumbo: number;
  period: number;
  counts: number[];
  times: number;
}

export interface Lot {
  jumbo: number;
  period: number;
  count: number;
}

export interface Solution {
  lots: Lot[];
  cuts: Cut[];
}

/** Decimal sizes that fill a room exactly may divide to a hair less. */
export function howManyFit(size: number, room: number): number {
  return Math.max(0, Math.floor(room / size + tolerance.rounding));
}

export function millOf(data: MillData): Mill {
  const { periods } = data;
  const [machineNamed, gradeNamed] = [indexBy(data.machines, 'machine'), indexBy(data.grades, 'grade')];
  const hours = data.machines.map((machine) => range(periods).map(() => machine.hours));
  for (const row of data.capacities) hours[machineNamed(row.machine)][row.period - 1] = row.hours;
  const due = unitsByPeriod(data.products, periods, data.demand);
  const products = data.products.map((product, row) => ({ ...product, due: due[row] }));
  const widestFirst = range(products.length).sort((one, other) => products[other].width - products[one].width);
  const productsOf = data.grades.map(({ grade }) => widestFirst.filter((product) => products[product].grade === grade));

  const jumbos = data.jumbos.map((row): Jumbo => {
    const [machine, grade] = [machineNamed(row.machine), gradeNamed(row.grade)];
    const fitting = productsOf[grade].filter((product) => products[product].width <= row.width);
    // No cost is negative, so a jumbo that gives no roll towards any demand need not be made.
    const dueIn = range(periods).map((period) => sum(fitting.map((product) => due[product][period])));
    const stillDue = range(periods).map((period) => sum(dueIn.slice(period)));
    const mostMade = stillDue.map((rolls, period) =>
      Math.min(rolls, howManyFit(row.hours, hours[machine][period] - row.setupHours)),
    );
    // Jumbos wait in stock, so a period may cut more than it can make.
    const mostCut = stillDue.map((rolls, period) => Math.min(rolls, sum(mostMade.slice(0, period + 1))));
    return { ...row, machine, grade, products: fitting, mostMade, mostCut };
  });
  const all = range(jumbos.length);
  return {
    data,
    periods,
    hours,
    jumbos,
    products,
    jumbosOn: hours.map((_, machine) => all.filter((jumbo) => jumbos[jumbo].machine === machine)),
    grades: productsOf.map((own, grade) => ({
      jumbos: all.filter((jumbo) => jumbos[jumbo].grade === grade),
      products: own,
    })),
  };
}

export function trimCostOf({ jumbos, products }: Mill, { jumbo, counts }: Pick<Cut, 'jumbo' | 'counts'>): number {
  const { width, trimCost, products: own } = jumbos[jumbo];
  return trimCost * counts.reduce((left, count, place) => left - count * products[own[place]].width, width);
}

/** Adds up the cuts with the same pattern in the same period. */
export function merged(cuts: Cut[]): Cut[] {
  const groups = groupBy(cuts, ({ jumbo, period, counts }) => `${jumbo} ${period} ${counts}`);
  return [...groups.values()].map((same) => ({ ...same[0], times: sum(same.map(({ times }) => times)) }));
}

export function planOf({ data, jumbos }: Mill, { lots, cuts }: Solution): MillPlan {
  const inOrder = (one: Lot | Cut, other: Lot | Cut): number => one.period - other.period || one.jumbo - other.jumbo;
  const rowOf = ({ jumbo, period }: Lot | Cut, count: number): MillPlan['lots'][number] => {
    const { machine, grade } = data.jumbos[jumbo];
    return { period: period + 1, machine, grade, jumbos: count };
  };
  const used = merged(cuts.filter(({ times }) => times > 0)).sort(inOrder);
  return {
    lots: lots.toSorted(inOrder).flatMap((lot) => (lot.count > 0 ? rowOf(lot, lot.count) : [])),
    patterns: used.map((cut, index) => ({ pattern: index + 1, ...rowOf(cut, cut.times) })),
    cuts: used.flatMap(({ jumbo, counts }, index) =>
      jumbos[jumbo].products.flatMap((product, place) =>
        counts[place] > 0 ? { pattern: index + 1, product: data.products[product].product, count: counts[place] } : [],
      ),
    ),
  };
}

/** Of a plan that keeps every rule. */
export function solutionOf({ data, jumbos }: Mill, plan: MillPlan): Solution {
  const placeOf = ({ machine, grade, period }: MillPlan['lots'][number]): Omit<Lot, 'count'> => ({
    jumbo: data.jumbos.findIndex((row) => row.machine === machine && row.grade === grade),
    period: period - 1,
  });
  const cutsOf = groupBy(plan.cuts, ({ pattern }) => pattern);
  return {
    lots: plan.lots.map((lot) => ({ ...placeOf(lot), count: lot.jumbos })),
    cuts: plan.patterns.map((row) => {
      const { jumbo, period } = placeOf(row);
      const rolls = new Map(cutsOf.get(row.pattern)?.map(({ product, count }) => [product, count]));
      const counts = jumbos[jumbo].products.map((product) => rolls.get(data.products[product].product) ?? 0);
      return { jumbo, period, counts, times: row.jumbos };
    }),
  };
}
