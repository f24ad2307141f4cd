import { sum } from '../../support/arrays.ts';
import type { Span } from '../pictures/picture.ts';
import type { AnswerTable } from './answer-table.ts';

/** One machine's time, by period. */
export interface MachineLoad {
  machine: string;
  production: readonly number[];
  changeovers: readonly number[];
  available: readonly number[];
}

/** The table `load`. */
export function loadTable(machines: MachineLoad[], unit = 'hours'): AnswerTable {
  const rows = machines.flatMap(({ machine, production, changeovers, available }) =>
    available.map((room, period) => ({
      machine,
      period: period + 1,
      production: production[period],
      changeovers: changeovers[period],
      available: Number.isFinite(room) ? room : undefined,
      percent:
        room > 0 && Number.isFinite(room)
          ? Math.round((1000 * (production[period] + changeovers[period])) / room) / 10
          : undefined,
    })),
  );
  return {
    title: 'Load',
    about: `The ${unit} that production and changeovers take, and their share of those available.`,
    columns: ['machine', 'period', 'production', 'changeovers', 'available', 'percent'],
    rows,
  };
}

/** Adds up `amount` by the rows' periods, which count from 1. */
export function byPeriod<R extends { period: number }>(
  periods: number,
  rows: readonly R[],
  amount: (row: R) => number,
): number[] {
  const totals = new Array<number>(periods).fill(0);
  for (const row of rows) totals[row.period - 1] += amount(row);
  return totals;
}

/** From stretches on a clock that runs through periods of the `available` lengths. */
export function loadOfStretches(
  machine: string,
  available: readonly number[],
  stretches: Pick<Span, 'start' | 'end' | 'isLoss'>[],
): MachineLoad {
  const bounds = [0];
  for (const length of available) bounds.push(bounds[bounds.length - 1] + length);
  const timeOf = (some: typeof stretches): number[] =>
    available.map((_, period) =>
      sum(
        some.map(({ start, end }) => Math.max(0, Math.min(end, bounds[period + 1]) - Math.max(start, bounds[period]))),
      ),
    );
  return {
    machine,
    available,
    production: timeOf(stretches.filter(({ isLoss }) => !isLoss)),
    changeovers: timeOf(stretches.filter(({ isLoss }) => isLoss)),
  };
}
