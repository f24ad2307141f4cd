import { groupBy } from '../../support/arrays.ts';
import { otherNamesOf } from '../other-names.ts';
import type { Table } from '../schema.ts';
import { headingKey, splitUnit } from '../spelling.ts';
import { basesOf, fitUnit, isUnit } from '../units/fit.ts';
import { type ColumnMeasure, measureOf } from '../units/measure.ts';

/** A column that a heading may stand for. */
export interface Meaning {
  column: string;
  /** 0 for the column's own name; higher is less likely. */
  rank: number;
  unit?: string;
}

interface Spelling extends Meaning {
  key: string;
  needsUnit: boolean;
  isOptional: boolean;
  measure?: ColumnMeasure;
}

const longestHeading = 80;

/** From a heading to all that it may mean in a table. */
export function headingReader(name: string, table: Pick<Table, 'columns' | 'key'>): (heading: string) => Meaning[] {
  const spellings = Object.entries(table.columns).flatMap(([column, field]) =>
    [column, ...otherNamesOf(column, field, table)].map(
      (text, rank): Spelling => ({
        ...{ column, rank, key: headingKey(text) },
        ...{
          needsUnit: text.endsWith('?'),
          isOptional: Boolean(field.optional),
          measure: measureOf(name, column, field),
        },
      }),
    ),
  );
  const byKey = groupBy(spellings, ({ key }) => key);
  const spelt = (text: string, unit: string | undefined): Spelling[] =>
    (byKey.get(headingKey(text)) ?? []).filter((spelling) =>
      spelling.needsUnit ? isTelling(spelling, unit) : !isOtherAmount(spelling, unit),
    );

  return (heading) => {
    if (Object.hasOwn(table.columns, heading)) return [{ column: heading, rank: 0 }];
    if (!/\p{L}/u.test(heading)) return [];
    const { stem, unit } = splitUnit(heading);
    const whole = spelt(stem, unit).map(({ column, rank }) => ({ column, rank, unit }));
    if (whole.length > 0 || heading.length > longestHeading) return whole;
    // The unit may follow the name without brackets, as in "width mm" or "setupMinutes".
    const words = stem.split(/[\s_,]+|(?<=\p{Ll})(?=\p{Lu})|(?=\/)/u);
    for (let cut = words.length - 1; cut >= 0; cut--) {
      const rest = words.slice(cut).join(' ');
      const both = unit ? `${unit} ${rest}` : rest;
      const found = spelt(words.slice(0, cut).join(' '), both).filter(({ measure }) => measure);
      if (found.length > 0 && isUnit(rest))
        return found.map(({ column, rank }) => ({ column, rank: rank + 0.5, unit: both }));
    }
    return [];
  };
}

/** Whether the unit leaves no doubt that a vague name, such as "rate", means this column. */
function isTelling({ key, measure }: Spelling, unit: string | undefined): boolean {
  const fit = measure && unit ? fitUnit(unit, measure) : undefined;
  if (!measure || !fit?.units.some(({ base }) => base === basesOf(measure)[0].base)) return false;
  return key !== '' || !measure.includes('/quantity') || /\/|per/i.test(unit ?? '');
}

/** "Stock (€)" is a value, and no opening stock under another name. A column that is needed is refused by its unit. */
function isOtherAmount({ rank, isOptional, measure }: Spelling, unit: string | undefined): boolean {
  return rank > 0 && isOptional && measure !== undefined && unit !== undefined && !fitUnit(unit, measure);
}

/** Gives each column the likeliest of its headings, and each heading at most one column. */
export function assignHeadings(meanings: Meaning[][]): (Meaning & { position: number })[] {
  const claims = meanings.flatMap((own, position) => own.map((meaning) => ({ ...meaning, position })));
  const [columns, positions] = [new Set<string>(), new Set<number>()];
  return claims
    .sort((one, other) => one.rank - other.rank)
    .filter(({ column, position }) => {
      if (columns.has(column) || positions.has(position)) return false;
      columns.add(column);
      positions.add(position);
      return true;
    })
    .sort((one, other) => one.position - other.position);
}
