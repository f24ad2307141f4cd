import * as tolerance from '../../../../model/tolerances.ts';
import type { AnswerTable } from '../../../../planning/answers/answer-table.ts';
import { formatAmount } from '../../../../support/words.ts';
import type { Row } from '../../../../tables/schema.ts';
import type { Plant } from '../plant.ts';
import type { Followed } from './followed.ts';
import { hasCalendar, type ShopFloor, type Slot } from './shop-floor.ts';

/** Undated weeks begin on a Monday. */
const weekdays = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'];

const toHundredths = (hours: number): number => Math.round(100 * hours) / 100;

/** Rounding in the plan may take a period's hours over by this much. */
export const overruns = ({ overrun }: Slot): boolean => toHundredths(overrun) > 0;

export function scheduleTable({ plant, noise }: Followed, floor: ShopFloor): AnswerTable {
  const { horizon, machines, products } = plant;
  const isOnClock = hasCalendar(plant);
  function shown(time: number, period: number): string | number {
    if (!isOnClock) return toHundredths(time - floor.periodStarts[period]);
    const day = weekdays[Math.floor(time / 24 + tolerance.visible) % weekdays.length];
    return horizon.isDated ? horizon.timeAt(time) : `${day} ${horizon.timeAt(time).slice(-5)}`;
  }

  const slots = floor.slots.flat();
  const rows = slots.flatMap((slot) => {
    const { rate, period, quantity, after, changeover } = slot;
    const rowOf = (task: string, [start, end]: Slot['times'], hours: number): Row => ({
      machine: machines[rate.machine].name,
      period: period + 1,
      start: shown(start, period),
      end: shown(end, period),
      task,
      product: products[rate.product].name,
      hours: toHundredths(hours),
    });
    const isLot = quantity > noise[rate.product];
    const own: Row[] = [];
    if (after !== rate && (changeover.hours + changeover.cost > 0 || !isLot)) {
      const remark = after ? `From ${products[after.product].name}.` : undefined;
      own.push({ ...rowOf('changeover', slot.changeoverTimes, changeover.hours), remark });
    }
    if (isLot) own.push({ ...rowOf('lot', slot.times, quantity * rate.hoursPerUnit), quantity });
    const last = own.at(-1);
    if (last) last.remark = [last.remark, ...remarksOn(plant, slot)].filter(Boolean).join(' ') || undefined;
    return own;
  });

  const unkept = slots.filter((slot) => slot.lacks !== undefined || overruns(slot)).length;
  const sentences = [
    "Each machine keeps the plan's order, and a lot starts once its components are there.",
    !isOnClock && 'Times are hours from the start of the period.',
    isOnClock &&
      machines.some(({ workingTime }) => !workingTime) &&
      'A machine without shifts is taken to work its hours in one go from the start of the period.',
    unkept > 0 &&
      `${formatAmount(unkept)} of ${formatAmount(slots.length)} lots cannot be kept as planned; see the remarks.`,
  ];
  return {
    title: 'Schedule for the shop floor',
    about: sentences.filter(Boolean).join(' '),
    columns: ['machine', 'period', 'start', 'end', 'task', 'product', 'quantity', 'hours', 'remark'],
    rows,
  };
}

function remarksOn({ products }: Plant, slot: Slot): (string | false)[] {
  const { waitsFor, draws, lacks, overrun } = slot;
  return [
    waitsFor !== undefined && `Waits for ${products[waitsFor].name}.`,
    draws !== undefined && `Takes ${products[draws].name} as it is made.`,
    lacks !== undefined && `This order cannot be kept: there is not yet enough ${products[lacks].name}.`,
    overruns(slot) && `It cannot be kept within its period: it ends ${toHundredths(overrun)} working hours too late.`,
  ];
}
