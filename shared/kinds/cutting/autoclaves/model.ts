import type { Formulation } from '../../../methods/problem.ts';
import { difference, ModelBuilder, type Term, terms } from '../../../model/builder.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { billMatrix, unitsByPeriod } from '../../../planning/common-tables.ts';
import { addStockBalance, addStockRows } from '../../../planning/stock/stock-balance.ts';
import { groupBy, range, sum } from '../../../support/arrays.ts';
import { indexBy } from '../../../tables/schema.ts';
import type { CuringData, CuringPlan } from './schema.ts';

/** A load that may be started. Those that would end too late to be used are left out. */
export interface Load {
  autoclave: number;
  configuration: number;
  period: number;
  duration: number;
  start: number;
  contents: { part: number; length: number; column: number }[];
}

export interface CuringModel extends Formulation<CuringPlan> {
  loads: Load[];
}

/** `tight` lets a load hold trays only in proportion to its start. The paper's SIM and OIM give that room for free. */
export type Shape = 'tight' | 'sim' | 'oim';

export function curingModel(data: CuringData, shape: Shape): CuringModel {
  const { periods, parts, products, autoclaves } = data;
  const builder = new ModelBuilder();
  const bill = billMatrix(data);
  const due = unitsByPeriod(products, periods, data.demand);
  const needs = bill.map((quantities) => sum(quantities.map((quantity, product) => quantity * sum(due[product]))));
  const loads = addLoads(builder, data, needs, shape);
  for (const own of groupBy(loads, ({ autoclave }) => autoclave).values()) addOccupancy(builder, own, periods, shape);

  const assembled = products.map(({ holdingCost, backlogCost }, product) => {
    const [held, owed]: number[][] = [[], []];
    const lots = due[product].map((_, period) => {
      const tags = { period, product };
      const lot = builder.integer({ name: 'make', upper: sum(due[product]), tags: { period } });
      held.push(builder.continuous({ name: 'stock', cost: holdingCost, tags }));
      owed.push(builder.continuous({ name: 'backlog', cost: backlogCost, tags }));
      return lot;
    });
    const flow = (period: number): Term[] => [[1, lots[period]]];
    addStockRows(builder, { tags: { product }, rowTags: {}, due: due[product], flow }, { held, owed });
    return lots;
  });
  const cured = parts.map(() => range(periods).map((): number[] => []));
  for (const { period, duration, contents } of loads)
    for (const { part, column } of contents) cured[part][period + duration].push(column);
  parts.forEach(({ holdingCost }, part) => {
    const flow = (period: number): Term[] => [
      ...terms(cured[part][period]),
      ...assembled.map((lots, product): Term => [-bill[part][product], lots[period]]),
    ];
    addStockBalance(builder, { periods, tags: { part }, rowTags: {}, flow, holdingCost });
  });

  const model = builder.build();
  const [autoclaveNamed, partNamed, productNamed] = [
    indexBy(autoclaves, 'autoclave'),
    indexBy(parts, 'part'),
    indexBy(products, 'product'),
  ];
  const places = new Map(
    loads.flatMap(({ autoclave, period, start, contents }) =>
      contents.map(({ part, column }) => [`${autoclave} ${period} ${part}`, { start, column }] as const),
    ),
  );
  const isMade = ({ quantity }: { quantity: number }): boolean => quantity > 0;
  return {
    model,
    loads,
    decode: (values) => ({
      loads: loads
        .flatMap(({ autoclave, period, contents }) =>
          contents.map(({ part, column }) => ({
            autoclave: autoclaves[autoclave].autoclave,
            period: period + 1,
            part: parts[part].part,
            quantity: Math.round(values[column]),
          })),
        )
        .filter(isMade)
        .sort((one, other) => one.period - other.period),
      lots: range(periods)
        .flatMap((period) =>
          products.map(({ product }, position) => ({
            period: period + 1,
            product,
            quantity: Math.round(values[assembled[position][period]]),
          })),
        )
        .filter(isMade),
    }),
    encode(plan) {
      const values = new Float64Array(model.cost.length);
      for (const { autoclave, period, part, quantity } of plan.loads) {
        const place = places.get(`${autoclaveNamed(autoclave)} ${period - 1} ${partNamed(part)}`);
        if (place) [values[place.start], values[place.column]] = [1, quantity];
      }
      for (const { period, product, quantity } of plan.lots)
        values[assembled[productNamed(product)][period - 1]] = quantity;
      return values;
    },
  };
}

function addLoads(builder: ModelBuilder, data: CuringData, needs: number[], shape: Shape): Load[] {
  const [autoclaveNamed, configurationNamed] = [
    indexBy(data.autoclaves, 'autoclave'),
    indexBy(data.configurations, 'configuration'),
  ];
  return data.runCosts.flatMap((run) => {
    const [autoclave, configuration] = [autoclaveNamed(run.autoclave), configurationNamed(run.configuration)];
    const [room, { duration }] = [data.autoclaves[autoclave].length, data.configurations[configuration]];
    return range(Math.max(0, data.periods - duration)).map((period) => {
      const [tags, rowTags] = [
        { period, autoclave, configuration },
        { period, autoclave },
      ];
      const start = builder.binary({ name: 'start', cost: run.cost, tags });
      const contents = data.parts.flatMap(({ configuration: needed, length }, part) => {
        // Curing more than all demand takes never pays.
        const most = Math.min(needs[part], Math.floor(room / length + tolerance.rounding));
        if (needed !== run.configuration || most === 0) return [];
        const column = builder.integer({ name: 'parts', upper: most, tags });
        builder.atMost(
          [
            [1, column],
            [-most, start],
          ],
          0,
          rowTags,
        );
        return { part, length, column };
      });
      const trays = contents.map(({ length, column }): Term => [length, column]);
      if (shape === 'tight') builder.atMost([...trays, [-room, start]], 0, rowTags);
      else builder.atMost(trays, room, rowTags);
      return { autoclave, configuration, period, duration, start, contents };
    });
  });
}

function addOccupancy(builder: ModelBuilder, loads: Load[], periods: number, shape: Shape): void {
  for (const period of range(periods)) {
    const tags = { period, autoclave: loads[0].autoclave };
    const running = loads.filter((load) => load.period <= period && period < load.period + load.duration);
    if (shape !== 'oim') {
      builder.atMost(terms(running.map(({ start }) => start)), 1, tags);
      continue;
    }
    const busy = [...groupBy(running, ({ configuration }) => configuration).values()].map((own) => {
      const column = builder.continuous({ name: 'share', upper: 1, tags });
      builder.atMost(terms(own.map(({ start }) => start)), 1, tags);
      for (const { start } of own) builder.atMost(difference(start, column), 0, tags);
      return column;
    });
    builder.atMost(terms(busy), 1, tags);
  }
}
