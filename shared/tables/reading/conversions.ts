import { minBy } from '../../support/arrays.ts';
import { formatAmount } from '../../support/words.ts';
import type { Data, Schema } from '../schema.ts';
import { basesOf } from '../units/fit.ts';
import type { Base } from '../units/measure.ts';
import type { Unit } from '../units/spellings.ts';
import { type Amounts, amountsOf, stretchesOf } from './amounts.ts';
import type { Located } from './locate.ts';
import { periodLengthOf } from './period-length.ts';
import { type Findings, placeOf } from './saved-sheet.ts';

type Target = Pick<Unit, 'name' | 'size'> & { family?: string };

const fixedUnits: Partial<Record<Base, Target>> = {
  hours: { name: 'h', size: 3600 },
  seconds: { name: 's', size: 1 },
  days: { name: 'day', size: 86_400 },
  litres: { name: 'l', size: 1 },
  share: { name: 'a share of 1', size: 1 },
  count: { name: 'piece', size: 1 },
};

const plurals = { quantity: 'Quantities', length: 'Lengths', money: 'Amounts of money' } as const;

/** Puts the values of `data` into the units of their columns. What it has to say goes into `located`. */
export function convertUnits(located: Located, schema: Schema, data: Data): void {
  const stretches = stretchesOf(located, schema, data);
  const amounts = amountsOf(stretches, located);
  const quantity = commonUnit('quantity', amounts, located);
  const targets: Partial<Record<Base, Target>> = {
    ...fixedUnits,
    periods: periodLengthOf(schema, data, stretches, amounts, located),
    quantity,
    part: quantity,
    length: commonUnit('length', amounts, located),
    money: commonUnit('money', amounts, located),
  };
  for (const stretch of amounts) convert(stretch, targets, located);
}

/** The one unit of a measure that may be in any: the smallest of those that the headings name. */
function commonUnit(
  base: keyof typeof plurals,
  amounts: Amounts[],
  { faults, assumptions }: Findings,
): Unit | undefined {
  const uses = amounts.flatMap((stretch) => {
    const power = basesOf(stretch.measure).find((slot) => slot.base === base)?.power;
    const unit = stretch.fit?.units.find((slot) => slot.base === base)?.unit;
    const matters = stretch.cells.some(({ row }) => row[stretch.column] !== 0);
    return power && (unit || matters) ? [{ place: stretch.place, power, unit }] : [];
  });
  const labelled = uses.flatMap(({ unit, ...use }) => (unit ? [{ ...use, unit }] : []));
  const plain = labelled.filter(({ power }) => power > 0);
  const chosen = minBy(plain.length > 0 ? plain : labelled, ({ unit }) => unit.size);
  if (!chosen) return undefined;
  const { name, family, size } = chosen.unit;
  const foreign = labelled.filter(({ unit }) => unit.family !== family);
  for (const { place, unit } of foreign)
    faults.push({
      place,
      message: `${unit.name} cannot be converted to ${name}, the unit of ${chosen.place}; use one of them throughout`,
    });
  if (foreign.length > 0) return undefined;

  const other = labelled.find(({ unit }) => unit.size !== size);
  const unlabelled = uses.filter(({ unit }) => !unit);
  // A cost per unit is per unit of the amounts, as long as those have only one.
  const havePlainUnit = plain.length > 0 && plain.every(({ unit }) => unit.size === size);
  for (const { place } of other ? unlabelled.filter(({ power }) => power > 0 || !havePlainUnit) : [])
    faults.push({
      place,
      message: `other columns are in ${name} and in ${other?.unit.name}; put the unit of this one in its heading, in brackets`,
    });
  if (other) assumptions.push(`${plurals[base]} are in ${name} throughout, in the plan too`);
  else if (unlabelled.length > 0)
    assumptions.push(`${plurals[base]} without a unit are taken to be in ${name}, as in ${chosen.place}`);
  return chosen.unit;
}

function convert(
  { fit, measure, column, field, label, place, cells }: Amounts,
  targets: Partial<Record<Base, Target>>,
  { faults, assumptions }: Findings,
): void {
  if (!fit || !label) return;
  let factor = fit.multiple;
  for (const { base, power, unit } of fit.units) {
    const target = targets[base];
    // A component may be weighed where products are counted.
    if (target && (target.family ?? unit.family) === unit.family) factor *= (unit.size / target.size) ** power;
    else if (base === 'part')
      assumptions.push(`${place}: each component's stock and costs are taken to be in ${unit.name} too`);
  }
  if (factor === 1 && !fit.isInverse) return;
  // A workbook holds 95% as 0.95, and so does a CSV file that was saved without formats.
  if (measure === 'share' && !label.isInCells && cells.every(({ row }) => Number(row[column]) <= 1)) {
    assumptions.push(`${place}: no number is above 1, so 1 is taken to be 100%`);
    return;
  }
  for (const { row, source } of cells) {
    const given = row[column];
    if (typeof given !== 'number') continue;
    // The last digits are those of binary fractions: 2.3 m must be 2300 mm, and not a hair less.
    const value = Number((fit.isInverse ? factor / given : factor * given).toPrecision(14));
    row[column] = value;
    if (field.type === 'integer' && !Number.isInteger(value))
      faults.push({
        place: placeOf(source),
        message: `${given} ${label.unit} make ${formatAmount(value)} ${wholeUnit(measure, targets)}, and ${column} must be whole`,
      });
  }
  assumptions.push(`${place} is converted from ${label.unit}: ${inWords(factor, fit.isInverse)}`);
}

function inWords(factor: number, isInverse: boolean): string {
  if (isInverse) return `${formatAmount(factor)} is divided by each number`;
  return `each number is ${factor < 1 ? `divided by ${formatAmount(1 / factor)}` : `multiplied by ${formatAmount(factor)}`}`;
}

function wholeUnit(measure: Amounts['measure'], targets: Partial<Record<Base, Target>>): string {
  return measure === 'periods' ? 'periods' : (targets[basesOf(measure)[0].base]?.name ?? 'units');
}
