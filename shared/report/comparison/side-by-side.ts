import type { Answers, AnswerTable } from '../../planning/answers/answer-table.ts';
import { answersOf } from '../../planning/answers/answers.ts';
import { exceeds, withoutNoise, withoutNoisyCauses } from '../../planning/checks.ts';
import type { Kind } from '../../planning/kind.ts';
import { groupBy, sum } from '../../support/arrays.ts';
import { formatAmount } from '../../support/words.ts';
import type { Row } from '../../tables/schema.ts';
import type { Scenario } from './comparison.ts';
import { earlierPlanOf, type Trial } from './trials.ts';

/** A scenario's rows of one table. */
interface Side {
  name: string;
  rows: Row[];
}

const mostMovedRows = 5000;

const total = (rows: Row[], column: string): number => sum(rows.map((row) => Number(row[column] ?? 0)));

/** Tables with a column for each scenario. */
export function sideBySide(kind: Kind, scenarios: Scenario[], trials: Trial[]): Answers {
  const planned = scenarios.flatMap(({ name, instance, result: { plan, answers } }) =>
    plan ? { name, answers: answers ?? (instance ? answersOf(kind, instance, plan) : {}) } : [],
  );
  const sides = (table: string): Side[] =>
    planned.flatMap(({ name, answers }) => (answers[table] ? { name, rows: answers[table].rows } : []));
  const [late, load, moved] = [sides('late'), sides('load'), movedTable(kind, scenarios)];
  return {
    costs: costTable(scenarios),
    ...(trials.length > 0 && { trials: trialTable(trials) }),
    ...(late.length > 0 && { late: lateTable(late) }),
    ...(load.length > 0 && { load: loadTable(load) }),
    ...(moved && { moved }),
  };
}

/** A row for each value of the `key` columns, with each side's figure for its own rows of that value. */
function pivot(
  sides: Side[],
  key: string[],
  figure: (rows: Row[]) => number | undefined,
): Pick<AnswerTable, 'columns' | 'rows'> {
  const all = sides.flatMap(({ name, rows }) => rows.map((row) => ({ name, row })));
  const used = key.filter((column) => all.some(({ row }) => row[column] !== undefined));
  const groups = groupBy(all, ({ row }) => used.map((column) => row[column]).join('\0'));
  const rows = [...groups.values()].map((group) => {
    const figures = sides.map(({ name }) => {
      const value = figure(group.filter((entry) => entry.name === name).map(({ row }) => row));
      return [name, value && withoutNoise(value)];
    });
    return Object.fromEntries([...used.map((column) => [column, group[0].row[column]]), ...figures]);
  });
  return { columns: [...used, ...sides.map(({ name }) => name)], rows };
}

function costTable(scenarios: Scenario[]): AnswerTable {
  const causes = [...new Set(scenarios.flatMap(({ result }) => Object.keys(result.breakdown)))];
  const sides = scenarios.map(({ name, result: { plan, breakdown, objective, bound, gap } }) => {
    const shown = withoutNoisyCauses(breakdown);
    const figures: [string, number | null][] = [
      ['objective', objective],
      ...causes.map((cause): [string, number | null] => [`of which ${cause}`, plan && (shown[cause] ?? 0)]),
      ['bound', bound],
      ['gap in percent', gap && Math.round(1e4 * gap) / 100],
    ];
    return { name, rows: figures.map(([figure, amount]) => ({ figure, amount: amount ?? undefined })) };
  });
  return {
    title: 'The objective by cause',
    about: 'Each plan on its own data.',
    ...pivot(sides, ['figure'], ([{ amount }]) => amount as number | undefined),
  };
}

function trialTable(trials: Trial[]): AnswerTable {
  return {
    title: "Each plan on the other's data",
    about: 'What a plan comes to if the other scenario is the one that happens.',
    columns: ['plan', 'data', 'objective', 'breaks'],
    rows: trials.map(({ plan, data, objective, violations }) => ({
      plan,
      data,
      objective: objective === null ? undefined : withoutNoise(objective),
      breaks: violations.join('; ') || 'no rule',
    })),
  };
}

function lateTable(sides: Side[]): AnswerTable {
  const table = pivot(sides, ['order', 'customer', 'product', 'due'], (rows) => total(rows, 'quantity'));
  const counts = sides.map(({ name, rows }) => `${formatAmount(rows.length)} in ${name}`).join(', ');
  const about =
    table.rows.length > 0 ? `The units that are late. Late lines: ${counts}.` : 'Nothing is late in any plan.';
  return { title: 'What is late', about, ...table };
}

function loadTable(sides: Side[]): AnswerTable {
  const percent = (rows: Row[]): number | undefined => {
    const [used, available] = [total(rows, 'production') + total(rows, 'changeovers'), total(rows, 'available')];
    return available > 0 ? Math.round((1000 * used) / available) / 10 : undefined;
  };
  const about = "The percentage of each machine's time that production and changeovers take, over all periods.";
  return { title: 'Load', about, ...pivot(sides, ['machine'], percent) };
}

/** Of a plan's `lots`, or a model's `values`. Their last column is the amount, and the others say of what. */
function movedTable(kind: Kind, scenarios: Scenario[]): AnswerTable | undefined {
  const table = ['lots', 'values'].find((name) => kind.plan.tables[name]);
  const planned = scenarios.filter(({ result }) => result.plan);
  if (!table || planned.length < 2) return undefined;
  const key = Object.keys(kind.plan.tables[table].columns);
  const amount = key.pop() ?? '';
  const sides = inCommonPeriods(kind, planned, table);
  const { columns, rows: all } = pivot(sides, key, (rows) => total(rows, amount));
  const [base, ...others] = sides.map(({ name }) => name);
  const differs = (row: Row, name: string): boolean =>
    exceeds(Number(row[name]), Number(row[base])) || exceeds(Number(row[base]), Number(row[name]));
  const own = all.filter((row) => row[base] !== 0);
  const kept = others.map((name) => `${name} keeps ${formatAmount(own.filter((row) => !differs(row, name)).length)}`);
  const rows = all.filter((row) => others.some((name) => differs(row, name)));
  const cut = rows.length > mostMovedRows ? ` These are the first ${formatAmount(mostMovedRows)} that differ.` : '';
  return {
    title: `The ${table} that moved`,
    about: `Of the ${formatAmount(own.length)} ${table} of ${base}, ${kept.join(', ')}.${cut}`,
    columns,
    rows: rows.sort((one, other) => Number(one.period ?? 0) - Number(other.period ?? 0)).slice(0, mostMovedRows),
  };
}

/** Plans that begin on different days are counted in the first one's periods, from when all have begun. */
function inCommonPeriods(kind: Kind, planned: Scenario[], table: string): Side[] {
  const [{ instance }] = planned;
  const leads = planned.map(({ result }) => {
    const { firstDay } = earlierPlanOf(result);
    return (instance && firstDay && kind.replanning?.periodsSince?.(instance, firstDay)) || 0;
  });
  return planned.map(({ name, result: { plan } }, place) => {
    const rows = plan?.[table] ?? [];
    if (!leads.some(Boolean)) return { name, rows };
    const counted = rows.map((row) => ({ ...row, period: Number(row.period) - leads[place] }));
    return { name, rows: counted.filter(({ period }) => period > -Math.min(...leads)) };
  });
}
