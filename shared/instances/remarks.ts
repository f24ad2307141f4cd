import { groupBy } from '../support/arrays.ts';
import { formatAmount, listed, named } from '../support/words.ts';
import { type Data, type Row, rowsOf, type Schema } from '../tables/schema.ts';
import { looseName } from '../tables/spelling.ts';

/** The rows of a table, if the kind has it with all of these columns. */
type RowsWith = (table: string, ...columns: string[]) => Row[] | undefined;

/** Data that is legal but almost surely a mistake. Tables and columns of one name mean the same in every kind. */
export function commonRemarks({ tables }: Schema, data: Data): string[] {
  const rowsWith: RowsWith = (table, ...columns) =>
    columns.every((column) => tables[table]?.columns[column]) ? rowsOf(data, table) : undefined;
  return [
    ...[noDemand, unmadeProducts, freeBacklog, idleMachines, slowRates].flatMap((remark) => remark(rowsWith) ?? []),
    ...splitGroups(tables, rowsWith),
  ];
}

function noDemand(rowsWith: RowsWith): string | undefined {
  const places = [
    ['demand', 'quantity'],
    ['products', 'demand'],
    ['moulds', 'demand'],
    ['orders', 'demand'],
    ['orders', 'quantity'],
  ];
  const kept = places.filter(([table, column]) => rowsWith(table, column));
  if (kept.length === 0 || kept.some(([table, column]) => rowsWith(table, column)?.some((row) => row[column] !== 0)))
    return undefined;
  const [[table, column]] = kept;
  const cause = rowsWith(table, column)?.length
    ? `column ${column} of table ${table} is 0 throughout`
    : `table ${table} is missing or empty`;
  return `There is no demand at all: ${cause}.`;
}

function unmadeProducts(rowsWith: RowsWith): string | undefined {
  const rates = rowsWith('rates', 'product');
  if (!rates) return undefined;
  const namesIn = (table: string, column: string): Set<Row[string]> =>
    new Set(rowsWith(table, column)?.map((row) => row[column]));
  const [made, received, used, wanted] = [
    namesIn('rates', 'product'),
    namesIn('receipts', 'product'),
    namesIn('components', 'component'),
    namesIn('demand', 'product'),
  ];
  // A material may come from stock or from outside alone.
  const isSupplied = ({ product, purchaseCost, openingStock }: Row): boolean =>
    purchaseCost !== undefined ||
    received.has(product) ||
    (used.has(product) && !wanted.has(product) && Boolean(openingStock));
  const unmade = (rowsWith('products', 'product') ?? []).filter((row) => !made.has(row.product) && !isSupplied(row));
  return unmade.length > 0
    ? `No machine makes ${named(
        'product',
        unmade.map(({ product }) => product),
      )}: table rates has no row for ${unmade.length > 1 ? 'them' : 'it'}.`
    : undefined;
}

function freeBacklog(rowsWith: RowsWith): string | undefined {
  const wanted = new Set(rowsWith('demand', 'product')?.map(({ product }) => product));
  const free = rowsWith('products', 'backlogCost')?.filter(
    ({ product, backlogCost, safetyPenalty }) => backlogCost === 0 && !safetyPenalty && wanted.has(product),
  );
  return free?.length
    ? `Being late is free for ${named(
        'product',
        free.map(({ product }) => product),
      )}, whose backlogCost is 0, so the plan may never meet that demand.`
    : undefined;
}

/** By machine, the hours of its longest period. A machine with shifts has no entry. */
function mostHours(rowsWith: RowsWith): Map<Row[string], number> {
  const most = new Map<Row[string], number>();
  for (const { machine, hours, overtimeHours = 0 } of rowsWith('machines', 'machine', 'hours') ?? [])
    if (hours !== undefined) most.set(machine, Number(hours) + Number(overtimeHours));
  for (const { machine, hours } of rowsWith('availability', 'machine', 'hours') ?? [])
    if (most.has(machine)) most.set(machine, Math.max(most.get(machine) ?? 0, Number(hours)));
  for (const { machine } of rowsWith('shifts', 'machine') ?? []) most.delete(machine);
  return most;
}

function idleMachines(rowsWith: RowsWith): string | undefined {
  const idle = [...mostHours(rowsWith)].flatMap(([machine, hours]) => (hours === 0 ? [machine] : []));
  return idle.length > 0 ? `There are no hours in any period for ${named('machine', idle)}.` : undefined;
}

function slowRates(rowsWith: RowsWith): string | undefined {
  const most = mostHours(rowsWith);
  const slow = rowsWith('rates', 'machine', 'hoursPerUnit')?.find(
    ({ machine, hoursPerUnit }) => Number(hoursPerUnit) > (most.get(machine) || Infinity),
  );
  return (
    slow &&
    `One unit of "${slow.product}" takes ${formatAmount(Number(slow.hoursPerUnit))} hours on machine "${slow.machine}", which is more than any period has. If hoursPerUnit holds units per hour, head it "units per hour".`
  );
}

/** "Oak" and "OAK" in a column that no table lists make two groups, and nothing else would say so. */
function splitGroups(tables: Schema['tables'], rowsWith: RowsWith): string[] {
  return ['family', 'material', 'syrup', 'grade'].flatMap((column) => {
    const names = new Set(
      Object.keys(tables).flatMap((table) => rowsWith(table, column)?.flatMap((row) => row[column] ?? []) ?? []),
    );
    const groups = groupBy([...names], (name) => looseName(String(name)).replace(/[.,;]+$/, ''));
    return [...groups.values()]
      .filter(({ length }) => length > 1)
      .map(
        (spellings) =>
          `In column ${column}, ${listed(spellings.map((name) => `"${name}"`))} count as different. If they are one, spell them alike.`,
      );
  });
}
