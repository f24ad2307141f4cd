import { formatAmount } from '../../support/words.ts';
import { loadTable, type MachineLoad } from '../answers/load-table.ts';
import type { Lanes, Span } from './picture.ts';

/** Something that takes a machine's time: a lot of `product`, or without one a changeover. */
export interface Activity {
  /** From 0. */
  period: number;
  hours: number;
  product?: string;
  note: string;
}

export interface Timetable {
  name: string;
  /** By period. */
  hours: readonly number[];
  /** In order. */
  activities: Activity[];
}

/** A Gantt chart of lots and changeovers in periods that each hold several. */
export function schedulePicture(periods: number, machines: Timetable[]): Lanes {
  return {
    type: 'lanes',
    title: 'Schedule',
    about:
      "A period's width stands for all the hours that the machine has in it; gaps are idle time. Point at a lot for its quantity.",
    axis: 'period',
    periods,
    lanes: machines.map(({ name }) => (/^\d+$/.test(name) ? `machine ${name}` : name)),
    spans: machines.flatMap((machine, lane) => [...spansOf(machine, lane)]),
    tables: { load: loadTable(machines.map(loadOf)) },
  };
}

export function loadOf({ name, hours, activities }: Timetable): MachineLoad {
  const [production, changeovers] = [hours.map(() => 0), hours.map(() => 0)];
  for (const { period, hours: taken, product } of activities)
    (product === undefined ? changeovers : production)[period] += taken;
  return { machine: name, production, changeovers, available: hours };
}

function* spansOf({ hours: hoursIn, activities }: Timetable, lane: number): Generator<Span> {
  for (const [period, available] of hoursIn.entries()) {
    if (available === 0) {
      yield { lane, start: period, end: period + 1, name: 'no hours', isLoss: true };
      continue;
    }
    let clock = period;
    for (const { hours, product, note } of activities.filter((one) => one.period === period && one.hours > 0)) {
      const start = clock;
      clock += hours / available;
      const span = { lane, start, end: clock, note: `${note} in period ${period + 1}, ${formatAmount(hours)} h` };
      yield product === undefined ? { ...span, name: 'changeover', isLoss: true } : { ...span, name: product };
    }
  }
}
