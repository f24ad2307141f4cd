import type { Plan } from '../methods/problem.ts';
import type { Kind, Rescaled } from '../planning/kind.ts';
import {
  inOtherUnits,
  type Measure,
  type MeasuredColumn,
  type Measures,
  measuredColumns,
  measures,
  placesFor,
  type Shifts,
  shifted,
} from '../planning/measures.ts';
import { type Data, rowsOf } from '../tables/schema.ts';

// Sizes here are powers of ten.

/** A measure keeps its unit while its larger numbers reach the first size, and its smaller ones stay below the second. */
const comfort: Record<Measure, [least: number, most: number]> = {
  quantity: [-0.1, 5],
  hours: [-0.1, 4],
  length: [-0.1, 5],
  money: [-0.1, 5],
};
/** Where the larger numbers are brought up to, or the smaller ones down to. */
const aim = { larger: 2, smaller: 1 };
/** A number this far above the smaller ones of its measure is beyond HiGHS's tolerances. */
const prohibitive = 6;

interface Cell extends MeasuredColumn {
  row: number;
  value: number;
  size: number;
}

/**
 * Puts an instance in units in which its numbers are of ordinary size, so that the absolute tolerances of evaluators,
 * pricers and solvers all suit it. Quantiles decide, so that a few prohibitive numbers move nothing.
 */
export function inOrdinaryUnits(kind: Kind, own: Measures, data: Data): Rescaled<Data> {
  const columns = measuredColumns(kind.instance, own);
  const shifts: Shifts = {};
  /** The median of each measure so far, by which a cost for each unit counts as that of a usual quantity. */
  const usualSizes: Shifts = {};
  let doubt: string | undefined;
  for (const measure of measures.filter((each) => own.free.includes(each))) {
    const isLast = ({ dimension }: MeasuredColumn): boolean =>
      dimension[measure] === 1 && measures.findLast((each) => dimension[each]) === measure;
    const cells = columns.filter(isLast).flatMap((column) => cellsOf(data, column, usualSizes));
    if (cells.length === 0) continue;
    cells.sort((one, other) => one.size - other.size);
    const quantile = (share: number): number => cells[Math.floor(share * cells.length)].size;
    const [smaller, larger] = [quantile(0.1), quantile(0.75)];
    const [least, most] = comfort[measure];
    shifts[measure] =
      larger < least ? Math.ceil(aim.larger - larger) : smaller > most ? Math.ceil(aim.smaller - smaller) : 0;
    usualSizes[measure] = quantile(0.4);
    const largest = cells[cells.length - 1];
    if (largest.size - smaller > prohibitive) doubt ??= describe(largest);
  }
  if (Object.values(shifts).every((places) => places === 0)) return { data, doubt };

  const back = Object.fromEntries(Object.entries(shifts).map(([measure, places]) => [measure, -places]));
  const planColumns = measuredColumns(kind.plan, own);
  const units = {
    cost: shifted(1, placesFor(own.objective ?? { money: 1 }, back)),
    toUser: (plan: Plan) => inOtherUnits(plan, planColumns, back),
    fromUser: (plan: Plan) => inOtherUnits(plan, planColumns, shifts),
  };
  return { data: inOtherUnits(data, columns, shifts), units, doubt };
}

function cellsOf(data: Data, measured: MeasuredColumn, usualSizes: Shifts): Cell[] {
  const { table, column, dimension } = measured;
  const rows = table === undefined ? [data] : rowsOf(data, table);
  const offset = placesFor(dimension, usualSizes);
  return rows.flatMap(({ [column]: value }, row) =>
    typeof value === 'number' && value !== 0
      ? [{ table, column, dimension, row, value, size: Math.log10(Math.abs(value)) - offset }]
      : [],
  );
}

function describe({ table, row, column, value }: Cell): string {
  return `${table === undefined ? '' : `table ${table}, row ${row + 1}, `}${column} is ${value}, far above its like`;
}
