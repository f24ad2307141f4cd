import { groupBy } from '../../support/arrays.ts';
import { formatAmount } from '../../support/words.ts';
import type { Picture, Span } from '../picture.ts';
import { stockPicture } from '../stock-picture.ts';
import { type Machine, type Plant, plantOf } from './plant.ts';
import type { LinesPlan, PlantData } from './schema.ts';

export function pictures(data: PlantData, { lots }: LinesPlan): Picture[] {
  const plant = plantOf(data);
  const lotsOf = groupBy(lots, ({ machine }) => machine);
  return [
    {
      type: 'lanes',
      title: 'Schedule',
      about:
        "A period's width stands for all the hours that the machine has in it; gaps are idle time. Point at a lot for its quantity.",
      axis: 'period',
      periods: plant.periods,
      lanes: plant.machines.map(({ name }) => (/^\d+$/.test(name) ? `machine ${name}` : name)),
      spans: plant.machines.flatMap((machine, lane) => [
        ...spansOf(plant, machine, lotsOf.get(machine.name) ?? [], lane),
      ]),
    },
    stockPicture({
      periods: plant.periods,
      opening: plant.products.map(({ name, opening }) => [name, opening]),
      made: lots,
      used: data.demand,
      warehouse: plant.warehouseCapacity,
    }),
  ];
}

function* spansOf(plant: Plant, machine: Machine, lots: LinesPlan['lots'], lane: number): Generator<Span> {
  const names = machine.setups.map(({ product }) => plant.products[product].name);
  const lotsIn = groupBy(lots, ({ period }) => period - 1);
  let state: number | undefined;
  for (const [period, available] of machine.hours.entries()) {
    if (available === 0) yield { lane, start: period, end: period + 1, name: 'no hours', isLoss: true };
    let clock = period;
    const take = (hours: number, name: string, what: string): Span => {
      const start = clock;
      clock += hours / available;
      return { lane, start, end: clock, name, note: `${what} in period ${period + 1}, ${formatAmount(hours)} h` };
    };
    for (const { product, quantity } of lotsIn.get(period) ?? []) {
      const setup = names.indexOf(product);
      if (state !== undefined && state !== setup && machine.changeoverHours[state][setup] > 0 && available > 0) {
        yield {
          ...take(machine.changeoverHours[state][setup], 'changeover', `${names[state]} to ${product}`),
          isLoss: true,
        };
      }
      if (quantity > 0 && available > 0)
        yield take(quantity * machine.setups[setup].hoursPerUnit, product, `${formatAmount(quantity)} units`);
      state = setup;
    }
  }
}
