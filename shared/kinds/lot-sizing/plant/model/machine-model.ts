import { coarse } from '../../../../methods/subproblem.ts';
import { type ModelBuilder, scaled, type Tags, type Term, terms } from '../../../../model/builder.ts';
import * as tolerance from '../../../../model/tolerances.ts';
import { groupBy, range } from '../../../../support/arrays.ts';
import { type Opening, openingOf } from '../opening.ts';
import type { Lot, Machine, Plant, Rate } from '../plant.ts';
import { type Stage, stageMaker } from './stages.ts';

/** What a rate makes in a period beside its frozen lots: `size` units for each of the column's. */
export interface Output {
  size: number;
  column: number;
  /** In units. */
  most: number;
}

/** The columns and rows of one machine. Its lists by period have no entries before the first open one. */
export class MachineModel {
  readonly stages: (Stage | undefined)[] = [];
  /** By period and setup. */
  readonly outputs: (Output[] | undefined)[] = [];
  private readonly machine: Machine;
  private readonly opening: Opening;

  /** No optimal plan needs a lot above `mostUseful`, by rate. */
  constructor(builder: ModelBuilder, plant: Plant, index: number, mostUseful: number[]) {
    const machine = plant.machines[index];
    const { rates, firstOpenPeriod, overtimeHours } = machine;
    this.machine = machine;
    this.opening = openingOf(machine);
    const { setUpFor, hoursLeft, cost } = this.opening;
    builder.offset += cost;
    const addStage = stageMaker(machine);
    for (const period of range(plant.periods)) {
      const tags = { machine: index, period };
      const hours = Math.max(0, hoursLeft[period] + overtimeHours);
      const load: Term[] = [];
      if (period >= firstOpenPeriod && rates.length > 0) {
        const entry = this.stages[period - 1]?.exit ?? addFirstEntry(builder, rates, setUpFor, tags);
        const stage = addStage(builder, { entry, hours, tags });
        const outputs = rates.map((rate) =>
          addOutput(builder, rate, Math.min(hours / rate.hoursPerUnit, mostUseful[rate.index]), stage, tags),
        );
        [this.stages[period], this.outputs[period]] = [stage, outputs];
        load.push(...stage.changeoverHours);
        load.push(...outputs.map(({ size, column }, setup): Term => [size * rates[setup].hoursPerUnit, column]));
      }
      if (overtimeHours > 0)
        load.push([
          -1,
          builder.continuous({ name: 'overtime', cost: machine.overtimeCost, upper: overtimeHours, tags }),
        ]);
      if (load.length > 0) builder.atMost(load, hoursLeft[period], { ...tags, ...coarse });
    }
    for (const rate of rates.filter(({ minimumLot }) => minimumLot > 0)) this.addMinimum(builder, rate);
  }

  made({ setup }: Rate, period: number): Term[] {
    const output = this.outputs[period]?.[setup];
    return output ? [[output.size, output.column]] : [];
  }

  /** Each new run adds its minimum to a debt, which output pays off. Only the run at a period's end may leave some. */
  private addMinimum(builder: ModelBuilder, rate: Rate): void {
    const { minimumLot, setup, machine, product } = rate;
    const { setUpFor, debt: openingDebt } = this.opening;
    let before: Term[] | undefined;
    for (const [period, stage] of this.stages.entries()) {
      if (!stage) continue;
      const tags = { machine, product, period };
      const settled = !before && setUpFor === rate ? openingDebt : 0;
      before ??= setUpFor ? [] : [[minimumLot, stage.entry[setup]]];
      const isLast = period === this.stages.length - 1;
      const debt = isLast ? [] : terms([builder.continuous({ name: 'stillToMake', upper: minimumLot, tags })]);
      if (!isLast) builder.atMost([...debt, [-minimumLot, stage.exit[setup]]], 0, tags);
      const owed = [...before, ...terms(stage.arrivals[setup], minimumLot)];
      builder.atLeast([...this.made(rate, period), ...debt, ...scaled(owed, -1)], settled, tags);
      before = debt;
    }
  }

  decode(values: Float64Array): Lot[] {
    const { rates, frozen, firstOpenPeriod } = this.machine;
    const lots = [...frozen];
    let current = rates.find(({ setup }) => values[this.stages[firstOpenPeriod]?.entry[setup] ?? -1] > 0.5);
    let debt = this.opening.setUpFor ? this.opening.debt : (current?.minimumLot ?? 0);
    for (const [period, stage] of this.stages.entries()) {
      if (!stage || !current) continue;
      const left = (this.outputs[period] ?? []).map(({ size, column }, setup) =>
        rates[setup].lotMultiple > 0 ? size * Math.round(values[column]) : Math.max(0, values[column]),
      );
      const trail = stage.trailIn(values, current.setup);
      for (const [step, setup] of trail.entries()) {
        current = rates[setup];
        if (step > 0) debt = current.minimumLot;
        // Of a product's runs in a period, all but the last make just what they must.
        const quantity = trail.lastIndexOf(setup) === step ? left[setup] : Math.min(debt, left[setup]);
        left[setup] -= quantity;
        debt = Math.max(0, debt - quantity);
        if (step > 0 || quantity > tolerance.zero) lots.push({ rate: current, period, quantity });
      }
    }
    return lots;
  }

  encode(lots: Lot[], values: Float64Array): void {
    const open = lots.slice(this.machine.frozen.length);
    const lotsIn = groupBy(open, ({ period }) => period);
    let current = (this.opening.setUpFor ?? open.at(0)?.rate)?.setup;
    for (const [period, stage] of this.stages.entries()) {
      if (!stage || current === undefined) continue;
      values[stage.entry[current]] = 1;
      const trail = [current];
      for (const { rate, quantity } of lotsIn.get(period) ?? []) {
        if (rate.setup !== current) trail.push(rate.setup);
        current = rate.setup;
        for (const [size, column] of this.made(rate, period))
          values[column] += rate.lotMultiple > 0 ? Math.round(quantity / size) : quantity;
      }
      stage.write(trail, values);
    }
  }
}

/** Without a setup the first is free, and a machine that makes nothing needs none. */
function addFirstEntry(builder: ModelBuilder, rates: Rate[], setUpFor: Rate | undefined, tags: Tags): number[] {
  const entry = rates.map((rate) => {
    const bounds = setUpFor && { lower: Number(rate === setUpFor), upper: Number(rate === setUpFor) };
    return builder.binary({ name: 'firstSetup', ...bounds, tags: { ...tags, product: rate.product } });
  });
  if (!setUpFor) builder.atMost(terms(entry), 1, tags);
  return entry;
}

function addOutput(builder: ModelBuilder, rate: Rate, mostUnits: number, stage: Stage, place: Tags): Output {
  const tags = { ...place, product: rate.product };
  const size = rate.lotMultiple || 1;
  const cost = size * rate.unitCost;
  const upper = rate.lotMultiple > 0 ? Math.floor(mostUnits / size + tolerance.rounding) : mostUnits;
  const column =
    rate.lotMultiple > 0
      ? builder.integer({ name: 'batches', cost, upper, tags })
      : builder.continuous({ name: 'make', cost, upper, tags });
  builder.atMost([...terms([column]), [-upper, stage.visited[rate.setup]]], 0, tags);
  return { size, column, most: size * upper };
}
