import { trialLp } from '../../../lp/trial-lp.ts';
import { type Landscape, LpWalker } from '../../../methods/search/index.ts';
import { ModelBuilder, type Term } from '../../../model/builder.ts';
import type { Model } from '../../../model/model.ts';
import { withoutRepeats } from '../../../planning/runs/run-starts.ts';
import { clamp, mean, sum } from '../../../support/arrays.ts';
import { once } from '../../../support/once.ts';
import type { Random } from '../../../support/random.ts';
import { type Cells, countStarts, lotsIn, neighbour, type Position } from './moves.ts';
import type { Plant } from './plant.ts';
import type { DrinksPlan } from './schema.ts';
import { planOf, type Sequences, sequencesOf, withRefills } from './sequences.ts';
import { addStock } from './stock.ts';

/** Its first columns are the cells' quantities, all closed. A position only opens bounds and takes hours away. */
interface QuantityLp {
  model: Model;
  cells: Cells;
  capacityRow: number[][];
}

function quantityLp(plant: Plant): QuantityLp {
  const builder = new ModelBuilder();
  const cells: Cells = { at: [], ofProduct: [], ofFilling: [] };
  const byProduct = plant.products.map((): number[] => []);
  const capacityRow = plant.machines.map(({ hours, setups }, machine) => {
    cells.at.push(hours.map(() => setups.map(() => builder.continuous({ upper: 0 }))));
    return cells.at[machine].map((filling, period) => {
      const used = setups.map(({ product, hoursPerUnit }, setup): Term => {
        byProduct[product].push(filling[setup]);
        cells.ofProduct.push(byProduct[product]);
        cells.ofFilling.push(filling);
        return [hoursPerUnit, filling[setup]];
      });
      return builder.atMost(used, hours[period]);
    });
  });
  addStock(builder, plant, (machine, period, setup) => [cells.at[machine][period][setup]]);
  return { model: builder.build(), cells, capacityRow };
}

function positionOf(plant: Plant, cells: Cells, sequences: Sequences): Position {
  const [starts, lots] = [cells.ofProduct.map(() => 0), cells.ofProduct.map(() => 0)];
  const schedule = plant.machines.map(({ openingSetup }, machine) => {
    const tankfuls = sequences[machine].flatMap((sequence, period) => sequence.map((setup) => ({ period, setup })));
    for (const { period, setup } of tankfuls) lots[cells.at[machine][period][setup]]++;
    const runs = withoutRepeats([{ period: 0, setup: openingSetup }, ...tankfuls]);
    countStarts(cells.at[machine], runs, starts);
    return runs;
  });
  return { schedule, starts, lots };
}

class DrinksWalker extends LpWalker<Position, DrinksPlan> {
  private position: Position = { schedule: [], starts: [], lots: [] };

  constructor(
    private readonly plant: Plant,
    private readonly layout: QuantityLp,
  ) {
    super(trialLp(layout.model));
  }

  protected draw(random: Random): Position | undefined {
    return neighbour(this.plant, this.layout.cells, this.position, random);
  }

  protected moveTo(plan: DrinksPlan = { lots: [] }): Position {
    return positionOf(this.plant, this.layout.cells, sequencesOf(this.plant, plan));
  }

  protected setBounds(position: Position): number {
    const { plant, layout, lp } = this;
    const { schedule, starts, lots } = position;
    if (layout.cells.at.some((periods) => periods.some((cells) => lotsIn(position, cells) > plant.lotsPerPeriod)))
      return Infinity;
    let cost = 0;
    plant.machines.forEach(({ hours, setups, changeoverHours, changeoverCost }, machine) => {
      const runs = schedule[machine];
      for (let period = 0, next = 1; period < plant.periods; period++) {
        let available = hours[period];
        for (; runs[next]?.period === period; next++) {
          available -= changeoverHours[runs[next - 1].setup][runs[next].setup];
          cost += changeoverCost[runs[next - 1].setup][runs[next].setup];
        }
        layout.cells.at[machine][period].forEach((cell, setup) => {
          const refills = lots[cell] - Math.max(0, starts[cell]);
          available -= refills * changeoverHours[setup][setup];
          cost += refills * changeoverCost[setup][setup];
          if (lots[cell] === this.position.lots[cell]) return;
          const { minimumLot, maximumLot, hoursPerUnit } = setups[setup];
          // A bound far beyond what the hours allow would drown the LP's other numbers.
          const most = clamp(hours[period] / hoursPerUnit, minimumLot, maximumLot);
          lp.setColumnBounds(cell, lots[cell] * minimumLot, lots[cell] * most);
        });
        lp.setRowBounds(layout.capacityRow[machine][period], -Infinity, available);
      }
    });
    return cost;
  }

  protected keep(position: Position): void {
    this.position = position;
  }

  plan(): DrinksPlan {
    const { at } = this.layout.cells;
    const sequences = this.position.schedule.map((runs, machine) =>
      at[machine].map((cells, period) => {
        const entry = runs.findLast((run) => run.period < period) ?? runs[0];
        const trail = [entry, ...runs.slice(1).filter((run) => run.period === period)].map(({ setup }) => setup);
        return withRefills(trail, (setup) => this.position.lots[cells[setup]]);
      }),
    );
    return planOf(this.plant, sequences, (machine, period, setup) => this.lp.value(at[machine][period][setup]));
  }
}

export function drinksLandscape(plant: Plant): Landscape<DrinksPlan> {
  const layout = once(() => quantityLp(plant));
  return {
    temperatures() {
      const changeoverCost = mean(plant.machines.flatMap((machine) => machine.changeoverCost.flat()));
      const holding = mean(
        plant.products.map(({ holdingCost, demand }) => (holdingCost * sum(demand)) / plant.periods),
      );
      const scale = changeoverCost + holding || 1;
      return { first: 0.4 * scale, last: 0.02 * scale };
    },
    enter: (plan) => new DrinksWalker(plant, layout()).startedAt(plan),
  };
}
