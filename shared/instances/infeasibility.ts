import { formulationOf, type Problem } from '../methods/problem.ts';
import { type Conflict, findConflict } from '../model/conflict.ts';
import { type Model, tagOf, untagged } from '../model/model.ts';
import type { Kind } from '../planning/kind.ts';
import { groupBy } from '../support/arrays.ts';
import { formatAmount, listed, numbered } from '../support/words.ts';
import type { Instance } from './instance.ts';
import { countedTags, labelsOf } from './labels.ts';

const mostReasons = 12;

/** Why an infeasible instance has no plan: from its kind's quick checks, or else from a conflict in its model. */
export function explainInfeasibility(kind: Kind, instance: Instance, problem: Problem, deadline: number): string[] {
  const obstacles = problem.obstacles?.() ?? [];
  if (obstacles.length > 0) return shortened(obstacles);
  const { model } = formulationOf(problem);
  const subjectOf = subjects(kind, instance, model);
  const conflict = findConflict(model, {
    deadline,
    groupOf: (row) =>
      model.rowNames ? row : [subjectOf(row), ...countedTags.map((tag) => tagOf(model.rowTags, tag, row))].join(),
    withBounds: model.columnNames !== undefined,
  });
  if (!conflict) return [];
  const parts = model.rowNames ? byName(model, model.rowNames, conflict) : bySubject(model, conflict, subjectOf);
  const how = conflict.needsIntegrality && model.rowNames ? ' in whole numbers' : '';
  if (parts.length === 0) return [`No values${how} lie within the bounds of the variables.`];
  return [`No plan${how} can keep ${parts.length > 1 ? 'all of these at once' : 'this'}:`, ...shortened(parts)];
}

function shortened(reasons: string[]): string[] {
  const rest = reasons.length - mostReasons;
  return rest > 1 ? [...reasons.slice(0, mostReasons), `and ${rest} more`] : reasons;
}

/** What a row is about, such as `machine "Folder"`. */
function subjects(kind: Kind, instance: Instance, { rowTags }: Model): (row: number) => string {
  const named = Object.entries(labelsOf(kind, instance, Object.keys(rowTags)));
  return (row) =>
    named
      .flatMap(([tag, names]) => {
        const name = names[tagOf(rowTags, tag, row)];
        return name === undefined ? [] : `${tag} "${name}"`;
      })
      .join(' with ');
}

function bySubject({ rowTags }: Model, { rows }: Conflict, subjectOf: (row: number) => string): string[] {
  return [...groupBy(rows, subjectOf)].map(([subject, own]) => {
    const when = countedTags.map((tag) => {
      const numbers = own.map((row) => tagOf(rowTags, tag, row) + 1).filter((number) => number !== untagged + 1);
      return numbers.length > 0 ? ` in ${numbered(tag, numbers)}` : '';
    });
    return (
      (subject ? `the rules for ${subject}` : 'the limits on what is shared (capacity, storage or material)') +
      when.join('')
    );
  });
}

function byName(model: Model, rowNames: string[], { rows, columns = [] }: Conflict): string[] {
  const bounds = groupBy(columns, (column) => limitsInWords(model.lower[column], model.upper[column]));
  return [
    ...rows.map((row) => `constraint "${rowNames[row]}" is ${limitsInWords(model.rowLower[row], model.rowUpper[row])}`),
    ...[...bounds].map(([limits, own]) => {
      const names = listed(own.map((column) => `"${model.columnNames?.[column]}"`));
      return own.length > 1 ? `variables ${names} are ${limits}` : `variable ${names} is ${limits}`;
    }),
  ];
}

function limitsInWords(lower: number, upper: number): string {
  if (lower === upper) return `exactly ${formatAmount(lower)}`;
  if (upper === Infinity) return `at least ${formatAmount(lower)}`;
  return lower === -Infinity
    ? `at most ${formatAmount(upper)}`
    : `from ${formatAmount(lower)} to ${formatAmount(upper)}`;
}
