interface Calendar<Length> {
  periods: number;
  /** The periods whose length is not the usual one. */
  calendar: readonly (Length & { period: number })[];
}

export function periodDays(data: Calendar<{ days: number }> & { daysPerPeriod: number }): number[] {
  return lengths(data, 'days', data.daysPerPeriod);
}

export function periodHours(data: Calendar<{ hours: number }> & { hoursPerPeriod: number }): number[] {
  return lengths(data, 'hours', data.hoursPerPeriod);
}

function lengths<Unit extends string>(data: Calendar<Record<Unit, number>>, unit: Unit, usual: number): number[] {
  const all = new Array<number>(data.periods).fill(usual);
  for (const row of data.calendar) all[row.period - 1] = row[unit];
  return all;
}
