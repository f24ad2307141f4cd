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
      available: room,
      percent: room > 0 ? Math.round((1000 * (production[period] + changeovers[period])) / room) / 10 : undefined,
    })),
  );
  return {
    title: 'Load',
    about: `The ${unit} that production and changeovers take, and their share of those available.`,
    columns: ['machine', 'period', 'production', 'changeovers', 'available', 'percent'],
    rows,
  };
}
