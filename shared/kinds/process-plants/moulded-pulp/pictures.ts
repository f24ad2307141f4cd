import { byPeriod, loadTable } from '../../../planning/answers/load-table.ts';
import { periodHours } from '../../../planning/calendar.ts';
import type { Picture } from '../../../planning/pictures/picture.ts';
import { type Activity, schedulePicture } from '../../../planning/pictures/schedule-picture.ts';
import { stockPicture } from '../../../planning/pictures/stock-picture.ts';
import { range, sum } from '../../../support/arrays.ts';
import { replay } from './evaluate.ts';
import type { PulpData, PulpPlan } from './schema.ts';

export function pictures(data: PulpData, plan: PulpPlan): Picture[] {
  const runs = replay(data, plan);
  const carriedOn = (conveyor: string, pattern: string): string[] =>
    plan.lanes
      .filter((row) => row.pattern === pattern && row.conveyor === conveyor)
      .flatMap(({ product, lanes }) => range(lanes).map(() => product));
  const hours = periodHours(data);
  const lanes = data.conveyors.flatMap(({ conveyor }) => {
    const carried = runs.map(({ pattern }) => carriedOn(conveyor, pattern));
    return range(Math.max(...carried.map(({ length }) => length))).map((lane) => ({
      name: `${conveyor}, lane ${lane + 1}`,
      hours,
      activities: runs.flatMap(({ period, pattern, hours, setup }, run): Activity[] => [
        { period: period - 1, hours: sum(setup.map((step) => step.hours)), note: `setup for pattern ${pattern}` },
        { period: period - 1, hours, product: carried[run][lane] ?? '(no lane)', note: `pattern ${pattern}` },
      ]),
    }));
  });
  const production = byPeriod(data.periods, runs, (run) => run.hours);
  const changeovers = byPeriod(data.periods, runs, ({ setup }) => sum(setup.map((step) => step.hours)));
  return [
    {
      ...schedulePicture(data.periods, lanes),
      about: 'What each lane of each conveyor carries. A setup stops them all. Point at a run for its pattern.',
      tables: { load: loadTable([{ machine: 'line', production, changeovers, available: hours }]) },
    },
    stockPicture({
      periods: data.periods,
      opening: data.products.map(({ product, openingStock }) => [product, openingStock]),
      made: runs.flatMap(({ lots }) => lots),
      used: data.demand,
    }),
  ];
}
