import type { Field } from '../fields.ts';

/**
 * Hours, days, seconds, litres and shares are fixed units. Quantity, length and money may be in any unit, if it is the
 * same throughout an instance. A count is of whole things, and a part is a quantity that may have a unit of its own.
 */
export type Base =
  'hours' | 'days' | 'seconds' | 'periods' | 'litres' | 'share' | 'quantity' | 'length' | 'money' | 'count' | 'part';

export type ColumnMeasure = Base | `${Base}/${Base}` | `${Base}/${Base}/${Base}`;

/** By `table.column`. The first that fits holds. */
const usual: [RegExp, ColumnMeasure][] = [
  [/\.hoursPerUnit$/, 'hours/quantity'],
  [/\.hoursPer(Cut|Object)$/, 'hours'],
  [/\.(hours|hoursPerPeriod|\w+Hours)$/, 'hours/periods'],
  [/Seconds$/, 'seconds'],
  [/\.(days|daysPerPeriod|\w+Days|minimumRun|openingRun)$/, 'days/periods'],
  [/\.(leadTime|shelfLife|duration|frozenPeriods)$/, 'periods'],
  [/\.litresPerUnit$/, 'litres/quantity'],
  [/Litres$/, 'litres'],
  [/\.(share|yield|probability)$/, 'share'],
  [/\.(\w*[hH]oldingCost|backlogCost|safetyCost|(safety|storage)Penalty)$/, 'money/quantity/periods'],
  [/\.((unit|operating|shortage|lostSale|waste|purchase)Cost|price|margin|terminalPenalty)$/, 'money/quantity'],
  [/\.(hour|overtime)Cost$/, 'money/hours'],
  [/\.trimCost$/, 'money/length'],
  [/\.cost$|Cost$/, 'money'],
  [/\.(length|width|kerf|trim|waste)$|(Length|Width)$/, 'length'],
  [/\.rate$/, 'quantity/hours'],
  [/\.speed$/, 'count/hours'],
  [/^(components|bills)\.quantity$/, 'part'],
  [/\.(quantity|output|\w+(Stock|Backlog|Lot|Capacity)|lotMultiple|batchSize)$/, 'quantity/periods'],
];

/** Undefined for what is no amount, such as a name or a period's number, and where the meaning is not known. */
export function measureOf(table: string, column: string, { measure, type, refers }: Field): ColumnMeasure | undefined {
  if (measure || refers || (type !== 'number' && type !== 'integer')) return measure;
  const byName = usual.find(([pattern]) => pattern.test(`${table}.${column}`))?.[1];
  if (byName || column !== 'demand') return byName;
  return type === 'integer' ? 'count' : 'quantity';
}
