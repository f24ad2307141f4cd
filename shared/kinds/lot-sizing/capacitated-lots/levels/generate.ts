import { demandRows } from '../../../../planning/common-tables.ts';
import type { Size } from '../../../../planning/kind.ts';
import { range, sum } from '../../../../support/arrays.ts';
import type { Random } from '../../../../support/random.ts';
import type { LotsData } from '../schema.ts';

const shapes: Record<Size, { lines: number; parts: number; families: number; periods: number }> = {
  tiny: { lines: 2, parts: 3, families: 2, periods: 4 },
  small: { lines: 3, parts: 5, families: 4, periods: 8 },
  medium: { lines: 6, parts: 13, families: 11, periods: 16 },
  large: { lines: 6, parts: 13, families: 11, periods: 24 },
};

/**
 * In the shape of the MULTILSB sets that Smidt (2020) uses, whose generator is not described. Each end product is a
 * tree of parts, like parts of all trees are a family, and with a setup in every period the hours would not suffice.
 */
export function generateLevels(size: Size, random: Random): LotsData {
  const { lines, parts, families, periods } = shapes[size];
  const nameOf = (line: number, part: number): string => `${String.fromCharCode(65 + line)}${part || ''}`;
  const assemblyOf = (part: number): number => Math.floor((part - 1) / 3);
  const resourceOf = (family: number): string | undefined => (family % 2 === 1 ? 'second' : undefined);
  const units = range(lines).map(() => range(periods).map(() => (random.chance(0.2) ? 0 : random.integer(20, 180))));
  const products = range(lines).flatMap((line) => {
    // A part costs more to hold than all that goes into it.
    const holding = range(parts).map(() => random.integer(1, 3));
    for (let part = parts - 1; part > 0; part--) holding[assemblyOf(part)] += holding[part];
    return range(parts).map((part) => ({
      product: nameOf(line, part),
      hoursPerUnit: random.integer(1, 5) / 100,
      setupHours: 0,
      setupCost: 0,
      holdingCost: holding[part] / 10,
      openingStock: 0,
      ...(part === 0 && { backlogCost: holding[part] }),
      family: String((part % families) + 1),
      ...(resourceOf(part % families) && { resource: resourceOf(part % families) }),
    }));
  });
  const setupHours = range(families).map(() => random.integer(2, 5) * lines);
  const hoursOf = (resource?: string): number => {
    const running = products.map((row, place) =>
      row.resource === resource ? row.hoursPerUnit * sum(units[Math.floor(place / parts)]) : 0,
    );
    return Math.ceil(
      sum(running) / periods + 0.6 * sum(setupHours.filter((_, family) => resourceOf(family) === resource)),
    );
  };
  return {
    periods,
    hours: hoursOf(undefined),
    products,
    availability: [],
    demand: demandRows(
      range(lines).map((line) => nameOf(line, 0)),
      units,
    ),
    components: range(lines).flatMap((line) =>
      range(parts)
        .slice(1)
        .map((part) => ({ product: nameOf(line, assemblyOf(part)), component: nameOf(line, part), quantity: 1 })),
    ),
    families: setupHours.map((hours, family) => ({ family: String(family + 1), setupHours: hours, setupCost: 0 })),
    furtherLoads: [],
    resources: [{ resource: 'second', hours: hoursOf('second') }],
  };
}
