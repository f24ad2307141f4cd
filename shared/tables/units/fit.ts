import type { Base, ColumnMeasure } from './measure.ts';
import { isNeutral, multipleSpelt, type Unit, unitsSpelt } from './spellings.ts';

type Power = 1 | -1;

/** How the unit in a heading relates to its column's measure. */
export interface Fit {
  /** The unit that it gives each base. */
  units: { base: Base; power: Power; unit: Unit }[];
  /** Of words such as "thousands" or "per 100". */
  multiple: number;
  /** The numbers are units per hour, where hours per unit are wanted, or the other way round. */
  isInverse: boolean;
  /** Words that are no unit. */
  unknown: string[];
}

const sortsOf: Record<Base, Unit['sort'][]> = {
  // Nothing says how many hours a working day has.
  hours: ['clock'],
  seconds: ['clock'],
  days: ['clock', 'calendar'],
  periods: ['calendar', 'clock'],
  litres: ['bulk'],
  share: ['share'],
  quantity: ['bulk', 'thing', 'length'],
  part: ['bulk', 'thing', 'length'],
  length: ['length'],
  money: ['money'],
  count: ['thing'],
};

function suits(unit: Unit, base: Base): boolean {
  const family = base === 'litres' ? 'volume' : base === 'days' ? 'time' : unit.family;
  return sortsOf[base].includes(unit.sort) && unit.family === family;
}

export function basesOf(measure: ColumnMeasure): { base: Base; power: Power }[] {
  return measure.split('/').map((base, position) => ({ base: base as Base, power: position === 0 ? 1 : -1 }));
}

function wordsOf(text: string): { word: string; power: Power }[] {
  const spaced = text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/\b(hour|week|month|year)ly\b/g, '/$1')
    .replace(/\bdaily\b/g, '/day')
    .replace(/\b(each|apiece)\b/g, '/unit')
    .replace(/\bp\.a\b/g, '/year')
    .replace(/\bper\b|\bpro\b/g, '/')
    .replace(/\bin (?=[^\s/])/g, '')
    .replace(/(?<=\d)(?=\p{L}{2}|[gtlm]\b)|(?<=\bk)(?=[€$£]|eur|usd|gbp)|(?<=[€$£])(?=k\b)/gu, ' ')
    .replace(/\bm(?=[€$£]|eur|usd|gbp)/g, 'million ');
  return spaced.split('/').flatMap((part, position) =>
    part
      .split(/[\s·*×()_:;-]+|[.,](?!\d)/)
      .filter(Boolean)
      .map((word) => ({ word, power: position === 0 ? 1 : -1 })),
  );
}

/** Whether a text is nothing but a unit, as what follows the name in "width mm" or "cost per 100 kg". */
export function isUnit(text: string): boolean {
  const words = wordsOf(text);
  const says = ({ word, power }: (typeof words)[number]): boolean =>
    unitsSpelt(word).length > 0 || multipleSpelt(word) !== undefined || (power < 0 && isNeutral(word));
  return words.some(says) && words.every((word) => says(word) || isNeutral(word.word));
}

/** Undefined if the text names a unit that the measure has no place for. */
export function fitUnit(text: string, measure: ColumnMeasure): Fit | undefined {
  const words = wordsOf(text);
  // "3 shifts of 8 h" and "25 kg bags" are remarks.
  const remark: Fit = { units: [], multiple: 1, isInverse: false, unknown: [text] };
  if (words.some(({ word, power }) => power > 0 && /^\d/.test(word) && !multipleSpelt(word))) return remark;
  const isRate = /^(hours\/quantity|(quantity|count)\/(hours|days))$/.test(measure);
  const fit = fitWords(words, measure, false) ?? (isRate ? fitWords(words, measure, true) : undefined);
  // The h of "Holding cost (h)" and the d of "Demand (d)" are a textbook's symbols.
  return fit ?? (/^[a-z]$/i.test(text) && /^(money|quantity|count)/.test(measure) && !isRate ? remark : undefined);
}

function fitWords(words: ReturnType<typeof wordsOf>, measure: ColumnMeasure, isInverse: boolean): Fit | undefined {
  const fit: Fit = { units: [], multiple: 1, isInverse, unknown: [] };
  const open = new Set(basesOf(measure));
  const place = (word: string, power: number): boolean => {
    for (const slot of open) {
      const unit = slot.power === power && unitsSpelt(word).find((candidate) => suits(candidate, slot.base));
      if (!unit) continue;
      fit.units.push({ ...slot, unit });
      return open.delete(slot);
    }
    return false;
  };
  for (const { word, power: written } of words) {
    const power = isInverse ? -written : written;
    const multiple = multipleSpelt(word) ?? (/^[1-9]\d*$/.test(word) ? Number(word) : undefined);
    const units = unitsSpelt(word);
    if (multiple) fit.multiple *= multiple ** power;
    else if (units.length === 0) fit.unknown.push(...(isNeutral(word) ? [] : [word]));
    else if (!place(word, power)) {
      // "Hours (week)" are hours in a week, and a cost "per roll" is a cost.
      const isPerPeriod =
        /^(day|week|month|year|shift)$/.test(word) && !isInverse && measure.endsWith('/periods') && place(word, -1);
      const isPerThing =
        power < 0 && !measure.includes('/quantity') && units.some(({ sort, size }) => sort === 'thing' && size === 1);
      if (!isPerPeriod && !isPerThing) return undefined;
    }
  }
  return fit;
}
