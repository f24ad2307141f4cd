import type { Lanes, Picture, Span } from '../../../../planning/pictures/picture.ts';
import { type Activity, schedulePicture } from '../../../../planning/pictures/schedule-picture.ts';
import { stockPicture } from '../../../../planning/pictures/stock-picture.ts';
import { formatAmount } from '../../../../support/words.ts';
import type { PlantData, PlantPlan } from '../schema.ts';
import { type Followed, follow } from './followed.ts';
import { hasCalendar, ShopFloor } from './shop-floor.ts';

const daysOnTheClock = 7;

export function pictures(data: PlantData, plan: PlantPlan): Picture[] {
  const followed = follow(data, plan);
  return [...(hasCalendar(followed.plant) ? [firstDays(followed)] : []), byPeriods(followed), ...stock(followed)];
}

function firstDays(followed: Followed): Lanes {
  const { horizon, machines, products } = followed.plant;
  const floor = new ShopFloor(followed);
  const spans = floor.slots.flatMap((slots, lane) =>
    slots.flatMap(({ rate, quantity, times, changeoverTimes }) => {
      const { name } = products[rate.product];
      const during = ([start, end]: [number, number], what: string, look: Pick<Span, 'name' | 'isLoss'>): Span[] =>
        floor.clocks[lane]
          .within(start, Math.min(end, 24 * daysOnTheClock))
          .filter(([from, to]) => from < to)
          .map(([from, to]) => {
            const note = `${what}, ${horizon.timeAt(from).slice(-5)} to ${horizon.timeAt(to).slice(-5)}`;
            return { lane, start: from / 24, end: to / 24, note, ...look };
          });
      return [
        ...during(changeoverTimes, `changeover to ${name}`, { name: 'changeover', isLoss: true }),
        ...during(times, `${formatAmount(quantity)} of ${name}`, { name }),
      ];
    }),
  );
  return {
    type: 'lanes',
    title: 'The first week, by the clock',
    about: 'Gaps are hours without a shift, idle time, or a wait for components. Point at a lot for its times.',
    axis: `days from ${horizon.isDated ? horizon.dateOf(0) : 'Monday'}, 00:00`,
    lanes: machines.map(({ name }) => name),
    spans,
  };
}

function byPeriods({ plant, machines }: Followed): Picture {
  const timetables = plant.machines.map(({ name, hours }, index) => ({
    name,
    hours: hours.map((own, period) => own + machines[index].overtime[period]),
    activities: machines[index].steps.flatMap(({ rate, period, quantity, changeover }): Activity[] => {
      const product = plant.products[rate.product].name;
      return [
        { period, hours: changeover.hours, note: `changeover to ${product}` },
        { period, hours: quantity * rate.hoursPerUnit, product, note: `${formatAmount(quantity)} of ${product}` },
      ];
    }),
  }));
  return { ...schedulePicture(plant.periods, timetables), tables: undefined };
}

/** What is sold and what goes into it are seldom in the same unit, so each gets a picture of its own. */
function stock({ plant, products }: Followed): Picture[] {
  const groups = [
    { title: 'Stock of finished goods', isComponent: false },
    { title: 'Stock of intermediates and materials', isComponent: true },
  ];
  return groups.flatMap(({ title, isComponent }) => {
    const own = [...plant.products.entries()].filter(([, { assemblies }]) => assemblies.length > 0 === isComponent);
    const movements = (unitsOf: (product: number, period: number) => number) =>
      own.flatMap(([product, { name, demand }]) =>
        demand.map((_, period) => ({ product: name, period: period + 1, quantity: unitsOf(product, period) })),
      );
    const picture = stockPicture({
      periods: plant.periods,
      opening: own.map(([, { name }]) => [name, 0]),
      made: movements((product, period) => products[product].arrived[period]),
      used: movements((product, period) => {
        const { used, wasted } = products[product];
        return plant.products[product].demand[period] + used[period] + wasted[period];
      }),
    });
    return own.length > 0 ? { ...picture, title, tables: undefined } : [];
  });
}
