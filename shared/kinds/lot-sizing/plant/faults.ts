import { circleFaults } from '../../../planning/bills.ts';
import { exceeds } from '../../../planning/checks.ts';
import { Horizon } from '../../../planning/horizon.ts';
import { groupBy, sum } from '../../../support/arrays.ts';
import type { Fault } from '../../../support/errors.ts';
import { limits } from '../../../support/limits.ts';
import { formatAmount } from '../../../support/words.ts';
import type { PlantData } from './schema.ts';

const datedTables = ['availability', 'demand', 'receipts', 'frozen', 'previous'] as const;

export function plantFaults(data: PlantData): Fault[] {
  const undated = data.start === undefined ? faultsWithoutStart(data) : [];
  return [
    ...(undated.length > 0 ? undated : periodFaults(data)),
    ...machineFaults(data),
    ...changeoverFaults(data),
    ...ageFaults(data),
    ...circleFaults(data),
  ];
}

function faultsWithoutStart(data: PlantData): Fault[] {
  const remedy = 'needs the setting start, the first day of period 1';
  const faults = datedTables.flatMap((table): Fault[] => {
    const row = data[table].findIndex(({ period }) => typeof period === 'string');
    return row < 0 ? [] : [{ table, row, column: 'period', message: `a date ${remedy}` }];
  });
  if (data.shifts.length > 0 && data.periodLength !== 'week')
    faults.push({ table: 'shifts', message: `counting shifts by the ${data.periodLength} ${remedy}` });
  return faults;
}

function periodFaults(data: PlantData): Fault[] {
  const horizon = new Horizon(data);
  const isPlanned = (period: number): boolean => period >= 0 && period < data.periods;
  const faults = data.frozen.flatMap(({ period }, row): Fault[] =>
    isPlanned(horizon.periodOf(period))
      ? []
      : [{ table: 'frozen', row, column: 'period', message: `${period} is not within the periods that are planned` }],
  );
  const seen = new Set<string>();
  data.availability.forEach(({ machine, period: when }, row) => {
    const period = horizon.periodOf(when);
    if (isPlanned(period) && seen.has(`${period} ${machine}`)) {
      const message = `"${machine}" has a second row for ${horizon.nameOf(period)}; give the hours of the whole period once`;
      faults.push({ table: 'availability', row, message });
    }
    seen.add(`${period} ${machine}`);
  });
  return faults;
}

function machineFaults({ machines, shifts, availability, rates, frozen }: PlantData): Fault[] {
  const timed = new Set([...shifts, ...availability].map(({ machine }) => machine));
  const ratesOn = groupBy(rates, ({ machine }) => machine);
  const faults: Fault[] = [];
  const checkRate = (place: Omit<Fault, 'message'>, machine: string, product: string): void => {
    if (!ratesOn.get(machine)?.some((rate) => rate.product === product))
      faults.push({ ...place, message: `table rates has no row for "${product}" on "${machine}"` });
  };
  machines.forEach(({ machine, hours, setUpFor }, row) => {
    if (hours === undefined && !timed.has(machine))
      faults.push({ table: 'machines', row, message: `"${machine}" needs hours, or rows in table shifts` });
    if (setUpFor !== undefined) checkRate({ table: 'machines', row, column: 'setUpFor' }, machine, setUpFor);
  });
  for (const [row, { machine, product }] of frozen.entries())
    checkRate({ table: 'frozen', row, column: 'product' }, machine, product);
  if (sum([...ratesOn.values()].map(({ length }) => length ** 2)) > limits.cells) {
    const message = `the machines have more than ${formatAmount(limits.cells)} pairs of products; split the instance`;
    faults.push({ table: 'rates', message });
  }
  return faults;
}

function ageFaults({ products, agedStock }: PlantData): Fault[] {
  const agedOf = groupBy(agedStock.entries(), ([, { product }]) => product);
  return products.flatMap(({ product, openingStock, shelfLife = Infinity }) => {
    const rows = agedOf.get(product) ?? [];
    const faults = rows
      .filter(([, { age }]) => age > shelfLife)
      .map(([row]) => ({ row, message: `this is past the shelfLife of "${product}"; take it out of the stock` }));
    if (exceeds(sum(rows.map(([, { quantity }]) => quantity)), openingStock))
      faults.push({
        row: rows[0][0],
        message: `more of "${product}" is listed than its openingStock of ${openingStock}`,
      });
    return faults.map((fault) => ({ table: 'agedStock', ...fault }));
  });
}

function changeoverFaults({ products, changeovers }: PlantData): Fault[] {
  const families = new Set(products.map(({ family }) => family));
  const names = new Set(products.map(({ product }) => product));
  return changeovers.flatMap((changeover, row) => {
    const { from, to, hours, cost } = changeover;
    const faults = (['from', 'to'] as const)
      .filter((column) => !names.has(changeover[column]) && !families.has(changeover[column]))
      .map((column): Fault => ({ column, message: `"${changeover[column]}" is neither a product nor a family` }));
    if (from === to && names.has(from) && !families.has(from) && hours + cost > 0)
      faults.push({ message: `staying on "${from}" is no changeover, so its row must hold 0` });
    return faults.map((fault) => ({ table: 'changeovers', row, ...fault }));
  });
}

/** What is legal, but passed over or perhaps not meant. */
export function plantRemarks(data: PlantData): string[] {
  const horizon = new Horizon(data);
  return (['demand', 'receipts'] as const).flatMap((table) => {
    const periods = data[table].map(({ period }) => horizon.periodOf(period));
    const counted = (count: number, what: string): string[] =>
      count > 0 ? [`Table ${table} has ${formatAmount(count)} ${count > 1 ? 'rows' : 'row'} ${what}.`] : [];
    return [
      ...counted(periods.filter((period) => period < 0).length, 'dated before the start, taken for period 1'),
      ...counted(periods.filter((period) => period >= data.periods).length, 'past the last period, left out'),
    ];
  });
}
