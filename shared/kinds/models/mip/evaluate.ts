import type { Evaluation } from '../../../methods/problem.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { exceeds } from '../../../planning/checks.ts';
import { groupBy } from '../../../support/arrays.ts';
import { arraysOf, type MipArrays } from './arrays.ts';
import type { MipData, MipPlan } from './schema.ts';

type Tables = Omit<MipData, 'blocks'>;

export function evaluator(data: Tables): (plan: MipPlan) => Evaluation {
  return (plan) => {
    const arrays = arraysOf(data);
    const { variables, integer, semicontinuous, cost, lower, upper } = arrays;
    const values = new Float64Array(variables.length);
    for (const { variable, value } of plan.values) values[variables.indexOf(variable)] = value;

    const violations: string[] = [];
    const breakdown = { integer: 0, continuous: 0, constant: data.constant };
    values.forEach((value, column) => {
      const complain = (rule: string): number => violations.push(`${variables.at(column)} is ${value}, ${rule}`);
      if (!semicontinuous[column] || isUsed(value)) {
        if (exceeds(value, upper[column])) complain(`above its upper limit of ${upper[column]}`);
        if (exceeds(-value, -lower[column])) complain(`below its lower limit of ${lower[column]}`);
      }
      // An integer that is nearly whole counts as whole, or it could leak through a big-M.
      if (integer[column] && Math.abs(value - Math.round(value)) > tolerance.whole) complain('not a whole number');
      else if (integer[column]) values[column] = Math.round(value);
      breakdown[integer[column] ? 'integer' : 'continuous'] += cost[column] * values[column];
    });
    const broken = violations.concat(brokenRows(data, arrays, values), brokenSets(data, arrays, values));
    return { objective: breakdown.integer + breakdown.continuous + data.constant, breakdown, violations: broken };
  };
}

function isUsed(value: number): boolean {
  return exceeds(Math.abs(value), 0);
}

/** A row may be off by a share of its largest continuous term, or of 1. Whole values are exact, and excuse nothing. */
function brokenRows({ indicators = [] }: Tables, arrays: MipArrays, values: Float64Array): string[] {
  const { variables, constraints, integer, rowLower, rowUpper, entryRows, entryColumns, entryValues } = arrays;
  const sums = new Float64Array(constraints.length);
  const slacks = new Float64Array(constraints.length).fill(tolerance.plan);
  for (let entry = 0; entry < entryValues.length; entry++) {
    const [row, column] = [entryRows[entry], entryColumns[entry]];
    const term = entryValues[entry] * values[column];
    if (term === 0) continue;
    sums[row] += term;
    slacks[row] = Math.max(slacks[row], Math.abs(term) * (integer[column] ? tolerance.lastPlaces : tolerance.plan));
  }
  for (const { constraint, variable, value } of indicators) {
    if (values[variables.indexOf(variable)] !== value) slacks[constraints.indexOf(constraint)] = Infinity;
  }
  const broken: string[] = [];
  sums.forEach((sum, row) => {
    const complain = (rule: string): number => broken.push(`${constraints.at(row)} sums to ${sum}, ${rule}`);
    if (sum > rowUpper[row] + slacks[row]) complain(`above its upper limit of ${rowUpper[row]}`);
    if (sum < rowLower[row] - slacks[row]) complain(`below its lower limit of ${rowLower[row]}`);
  });
  return broken;
}

function brokenSets({ sets = [] }: Tables, { variables }: MipArrays, values: Float64Array): string[] {
  return [...groupBy(sets, ({ set }) => set)].flatMap(([set, members]) => {
    const ordered = members.toSorted((one, other) => one.weight - other.weight);
    const isOn = ({ variable }: { variable: string }): boolean => isUsed(values[variables.indexOf(variable)]);
    const [first, last] = [ordered.findIndex(isOn), ordered.findLastIndex(isOn)];
    if (last - first < members[0].type) return [];
    return `set ${set} of type ${members[0].type} has both ${ordered[first].variable} and ${ordered[last].variable}`;
  });
}
