import type { PlantData } from './schema.ts';

export interface Changeover {
  hours: number;
  cost: number;
}

export const noChangeover: Changeover = { hours: 0, cost: 0 };

/** For a machine, the changeovers between its products, in the order of its rates. */
export function changeoversOf(data: PlantData): (machine: string) => Changeover[][] {
  const keyOf = (...names: (string | undefined)[]): string => names.join('\0');
  const rows = new Map(data.changeovers.map((row) => [keyOf(row.machine, row.from, row.to), row]));
  const familyOf = new Map(data.products.map(({ product, family }) => [product, family]));

  /** Products come before families, and then one machine before all. */
  function rowFor(machine: string, from: string, to: string): Changeover | undefined {
    const [fromFamily, toFamily] = [familyOf.get(from), familyOf.get(to)];
    return (
      rows.get(keyOf(machine, from, to)) ??
      rows.get(keyOf(undefined, from, to)) ??
      rows.get(keyOf(machine, fromFamily, to)) ??
      rows.get(keyOf(machine, from, toFamily)) ??
      rows.get(keyOf(undefined, fromFamily, to)) ??
      rows.get(keyOf(undefined, from, toFamily)) ??
      rows.get(keyOf(machine, fromFamily, toFamily)) ??
      rows.get(keyOf(undefined, fromFamily, toFamily))
    );
  }

  return (machine) => {
    const rates = data.rates.filter((rate) => rate.machine === machine);
    return rates.map((from) =>
      rates.map((to) => {
        if (from === to) return noChangeover;
        const row = rows.size > 0 ? rowFor(machine, from.product, to.product) : undefined;
        return { hours: row?.hours ?? to.setupHours, cost: row?.cost ?? to.setupCost };
      }),
    );
  };
}

export function leastHoursInto(changeovers: Changeover[][], setup: number): number {
  const hours = changeovers.flatMap((row, from) => (from === setup ? [] : row[setup].hours));
  return hours.length > 0 ? Math.min(...hours) : 0;
}
