// A kind of your own: who works on which day, with agency staff for what is left.
//
//   lotfan solve instance.json --plugin kind.ts --method dantzig-wolfe

import {
  blocksByTag,
  type DataOf,
  defineKind,
  type Evaluation,
  type Formulation,
  field,
  ModelBuilder,
  type Pricer,
  terms,
  withDefault,
} from 'lotfan';
import example from './instance.json' with { type: 'json' };

// 1. The tables. JSON, workbooks, CSV files and their error messages all follow from them.

const person = field.nameIn('people', 'Who');
const period = field.period('The day');
const instance = {
  scalars: { periods: field.periods('Days to plan'), agencyCost: field.amount('Cost of one hired person for a day') },
  tables: {
    people: {
      about: 'The staff. After days of work, everyone gets at least two days off',
      key: ['person'],
      columns: {
        person: field.name('Name'),
        wage: field.amount('Cost of a day of work'),
        mostDays: field.count('Days of work in all, at most'),
        longestStretch: withDefault(field.count('Days of work in a row, at most', 1), 5),
      },
    },
    needs: { about: 'People needed', key: ['period'], columns: { period, people: field.count('How many') } },
  },
} as const;
const plan = {
  scalars: {},
  tables: { duties: { about: 'Days of work', key: ['person', 'period'], optional: true, columns: { person, period } } },
} as const;

type Ward = DataOf<typeof instance>;
type Person = Ward['people'][number];
type Roster = DataOf<typeof plan>;

const daysOf = ({ periods }: Ward): number[] => Array.from({ length: periods }, (_, day) => day);
const worksOn = ({ duties }: Roster, { person }: Person, day: number): boolean =>
  duties.some((duty) => duty.person === person && duty.period === day + 1);

// 2. The check on every plan. It works from the tables alone, so a slip in the model cannot pass.

function evaluate(ward: Ward, roster: Roster): Evaluation {
  const violations: string[] = [];
  let wages = 0;
  for (const member of ward.people) {
    const line = daysOf(ward).map((day) => (worksOn(roster, member, day) ? 'W' : '-'));
    const worked = line.filter((mark) => mark === 'W').length;
    wages += worked * member.wage;
    if (worked > member.mostDays) violations.push(`${member.person} works on ${worked} days`);
    if (line.join('').includes('W'.repeat(member.longestStretch + 1)))
      violations.push(`${member.person} works too many days in a row`);
    if (line.join('').includes('W-W')) violations.push(`${member.person} has a single day off`);
  }
  let agency = 0;
  for (const { period, people } of ward.needs)
    agency += ward.agencyCost * Math.max(0, people - roster.duties.filter((duty) => duty.period === period).length);
  return { objective: wages + agency, breakdown: { wages, agency }, violations };
}

// 3. The model. Tags count from 0. They name its columns in an export, and cut it into blocks and windows.

function formulate(ward: Ward): Formulation<Roster> {
  const builder = new ModelBuilder();
  const days = daysOf(ward);
  const works = ward.people.map(({ wage, mostDays, longestStretch }, person) => {
    const own = days.map((period) => builder.binary({ name: 'works', cost: wage, tags: { person, period } }));
    builder.atMost(terms(own), mostDays, { person });
    for (const day of days.slice(longestStretch))
      builder.atMost(terms(own.slice(day - longestStretch, day + 1)), longestStretch, { person });
    for (const day of days.slice(1, -1))
      builder.atMost([...terms([own[day - 1], own[day + 1]]), [-1, own[day]]], 1, { person });
    return own;
  });
  for (const { period: day, people } of ward.needs) {
    const tags = { period: day - 1 };
    const hired = builder.continuous({ name: 'hired', cost: ward.agencyCost, tags });
    builder.atLeast(terms([hired, ...works.map((own) => own[day - 1])]), people, tags, 'staffing');
  }
  return {
    model: builder.build(),
    decode: (values) => ({
      duties: ward.people.flatMap(({ person }, index) =>
        days.filter((day) => values[works[index][day]] > 0.5).map((day) => ({ person, period: day + 1 })),
      ),
    }),
  };
}

// 4. The pricer: one person's cheapest days at the master's prices, by a dynamic program.

function pricerFor({ mostDays, longestStretch }: Person): Pricer {
  type Path = { cost: number; worked: number; stretch: number; days: number[] };
  const mustRest = -1;
  return {
    price({ costs, lower, upper }) {
      let paths: Path[] = [{ cost: 0, worked: 0, stretch: 0, days: [] }];
      costs.forEach((price, day) => {
        const cheapest = new Map<string, Path>();
        const keep = (path: Path): void => {
          const state = `${path.worked} ${path.stretch}`;
          if (path.cost < (cheapest.get(state)?.cost ?? Infinity)) cheapest.set(state, path);
        };
        for (const { cost, worked, stretch, days } of paths) {
          // Branching reaches a pricer as bounds: it may demand a day of work, or forbid one.
          if (lower[day] < 0.5) keep({ cost, worked, stretch: stretch > 0 ? mustRest : 0, days: [...days, 0] });
          if (upper[day] > 0.5 && worked < mostDays && stretch !== mustRest && stretch < longestStretch)
            keep({ cost: cost + price, worked: worked + 1, stretch: stretch + 1, days: [...days, 1] });
        }
        paths = [...cheapest.values()];
      });
      const [best] = paths.sort((one, other) => one.cost - other.cost);
      return best ? { points: [Float64Array.from(best.days)], bound: best.cost } : { points: [], bound: Infinity };
    },
  };
}

// 5. The kind.

export default defineKind({
  name: 'roster',
  summary: 'who works on which day, with agency staff for what is left',
  instance,
  plan,
  example,
  problem: (ward) => ({
    evaluate: (roster) => evaluate(ward, roster),
    formulate: () => formulate(ward),
    blocks: ({ model }) =>
      blocksByTag(model, 'person').map((block, index) => ({ ...block, pricer: () => pricerFor(ward.people[index]) })),
  }),
});
