import type { Data, Schema } from '../schema.ts';
import { type Unit, unitsSpelt } from '../units/spellings.ts';
import type { Amounts, Stretch } from './amounts.ts';
import type { Findings } from './saved-sheet.ts';
import { cellAt } from './saved-sheet.ts';

interface Mention {
  unit: Unit;
  place: string;
}

function lengthIn(text: string): Unit | undefined {
  return text
    .toLowerCase()
    .split(/[^a-z]+/)
    .flatMap(unitsSpelt)
    .find(({ sort }) => sort === 'calendar');
}

/** Hours in a day do not tell those in a week, but a cost for a year or a lead time in days can be converted. */
const converts = ({ measure }: Amounts): boolean => measure === 'periods' || measure.startsWith('money');

/**
 * How long a period is, by the setting `periodLength`, by headings such as "Week 1", or by units such as "h/week".
 * Refuses what disagrees.
 */
export function periodLengthOf(
  schema: Schema,
  data: Data,
  stretches: Stretch[],
  amounts: Amounts[],
  { faults, assumptions }: Findings,
): Unit | undefined {
  const counted = stretches.flatMap(({ column, field, label, cells }): Mention[] => {
    const unit =
      label && (field.refers === 'periods' || field.type === 'when' || /^periods?$/.test(column))
        ? lengthIn(label.unit)
        : undefined;
    // Under "Day" there may be dates, which fall into periods of any length.
    const counts = cells.some(({ source }) => /^\s*\d{1,4}\s*$/.test(cellAt(source)?.text ?? ''));
    return label && unit && counts ? [{ unit, place: label.place }] : [];
  });
  const mentionsIn = (some: Amounts[]): Mention[] =>
    some.flatMap(
      ({ fit, place }) => fit?.units.flatMap(({ base, unit }) => (base === 'periods' ? [{ unit, place }] : [])) ?? [],
    );
  const [fixed, convertible] = [
    mentionsIn(amounts.filter((one) => !converts(one))),
    mentionsIn(amounts.filter(converts)),
  ];

  const setting = schema.scalars.periodLength;
  if (setting && data.periodLength === undefined && counted.length > 0) {
    const [{ unit, place }] = counted;
    if (unit.name !== setting.schema.safeParse(undefined).data && setting.choices?.includes(unit.name)) {
      data.periodLength = unit.name;
      assumptions.push(`${place}: periodLength is taken to be ${unit.name}`);
    }
  }
  const set = setting && lengthIn(String(setting.schema.safeParse(data.periodLength).data));
  const binding = [...(set ? [{ unit: set, place: 'the setting periodLength' }] : []), ...counted, ...fixed];
  const [first, ...others] = binding.length > 0 ? binding : convertible;
  if (!first) return undefined;
  if (binding.length === 0) assumptions.push(`${first.place}: a period is taken to be one ${first.unit.name}`);
  const foreign = convertible.filter(({ unit }) => unit.family !== first.unit.family);
  for (const { unit, place } of new Set([...others, ...foreign])) {
    if (unit === first.unit) continue;
    const message = `this goes by the ${unit.name}, but ${first.place} by the ${first.unit.name}; all periods must have one length`;
    faults.push({ place, message });
  }
  return first.unit;
}
