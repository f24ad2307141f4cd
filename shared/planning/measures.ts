import type { Data, Row, Schema } from '../tables/schema.ts';

export const measures = ['quantity', 'hours', 'length', 'money'] as const;
export type Measure = (typeof measures)[number];

/** The power of each measure in a column: hours per unit are `{ hours: 1, quantity: -1 }`. */
export type Dimension = Partial<Record<Measure, number>>;

export interface Measures {
  /** Those that may be put in another unit without changing the problem. Whole pieces and calendar days may not. */
  free: Measure[];
  /** Money, unless it says otherwise. */
  objective?: Dimension;
  /** By `table.column` or by column, where the usual meaning of a name does not hold. */
  columns?: Record<string, Dimension>;
}

const named = (dimension: Dimension, names: string): [string, Dimension][] =>
  names.split(/\s+/).map((name) => [name, dimension]);

/** What a column of this name holds, in every kind. */
const usual = new Map([
  ...named(
    { quantity: 1 },
    `quantity demand openingStock closingStock openingBacklog safetyStock minimumLot batchSize output warehouseCapacity
     storageCapacity made sold caughtUp`,
  ),
  ...named(
    { hours: 1 },
    `hours hoursPerPeriod setupHours stopHours mouldHours knifeHours cuttingHours lineHours objectHours assemblyHours
     patternHours hoursPerObject hoursPerCut cycleSeconds cuttingSeconds`,
  ),
  ...named({ length: 1 }, 'length width waste plateLength'),
  ...named(
    { money: 1 },
    `cost setupCost startCost stopCost mouldCost knifeCost objectCost plateCost patternCost cutCost orderCost tripCost
     surplusCost`,
  ),
  ...named(
    { money: 1, quantity: -1 },
    `holdingCost warehouseHoldingCost backlogCost shortageCost lostSaleCost unitCost operatingCost price margin
     terminalPenalty safetyPenalty storagePenalty`,
  ),
  ...named({ money: 1, hours: -1 }, 'hourCost'),
  ...named({ money: 1, length: -1 }, 'trimCost'),
  ...named({ hours: 1, quantity: -1 }, 'hoursPerUnit'),
  ...named({ quantity: 1, hours: -1 }, 'rate speed'),
  ...named({ quantity: -1 }, 'litresPerUnit'),
  ...named(
    {},
    `days daysPerPeriod minimumDays minimumRun openingRun start end share yield probability plates weight volume
     tankLitres minimumLitres`,
  ),
]);

/** A scalar has no `table`. */
export interface MeasuredColumn {
  table?: string;
  column: string;
  /** In the free measures alone. */
  dimension: Dimension;
}

/** Every column of real numbers. One whose meaning is unknown would be left in the old unit, so it is an error. */
export function measuredColumns(schema: Schema, { free, columns = {} }: Measures): MeasuredColumn[] {
  const tables = Object.entries(schema.tables).map(([table, { columns: fields }]) => ({ table, fields }));
  return [{ table: undefined, fields: schema.scalars }, ...tables].flatMap(({ table, fields }) =>
    Object.keys(fields)
      .filter((column) => fields[column].type === 'number')
      .map((column) => {
        const whole = columns[`${table}.${column}`] ?? columns[column] ?? usual.get(column);
        if (!whole) throw new Error(`the measure of the column ${column} is not known`);
        return { table, column, dimension: Object.fromEntries(free.map((measure) => [measure, whole[measure] ?? 0])) };
      }),
  );
}

/** By how many decimal places each measure's numbers move. */
export type Shifts = Partial<Record<Measure, number>>;

export function placesFor(dimension: Dimension, shifts: Shifts): number {
  return measures.reduce((places, measure) => places + (dimension[measure] ?? 0) * (shifts[measure] ?? 0), 0);
}

/** Moving the decimal point, unlike multiplying, changes no digit: whole costs stay whole, and exact fits exact. */
export function shifted(value: number, places: number): number {
  if (places === 0 || !Number.isFinite(value)) return value;
  const [digits, exponent] = value.toExponential().split('e');
  return Number(`${digits}e${Number(exponent) + places}`);
}

/** An instance or a plan in other units. */
export function inOtherUnits<D extends Data>(data: D, columns: MeasuredColumn[], shifts: Shifts): D {
  const copy: Data = { ...data };
  for (const { table, column, dimension } of columns) {
    const places = placesFor(dimension, shifts);
    const move = <R extends Data | Row>(row: R): R =>
      typeof row[column] === 'number' ? { ...row, [column]: shifted(row[column], places) } : row;
    const rows = table === undefined ? undefined : copy[table];
    if (places === 0) continue;
    if (table === undefined) Object.assign(copy, move(copy));
    else if (Array.isArray(rows)) copy[table] = rows.map(move);
  }
  return copy as D;
}
