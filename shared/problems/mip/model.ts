import type { Formulation } from '../../methods/problem.ts';
import { type Model, transpose, untagged } from '../../model/model.ts';
import { clamp } from '../../support/arrays.ts';
import { once } from '../../support/once.ts';
import { indexBy } from '../../tables/schema.ts';
import { boundsOf, limitsOf, type MipData, type MipPlan } from './schema.ts';

/** The tables as a model that minimises, with columns and rows in their order, and no tags. */
export function modelOf({ sense, constant, variables, constraints, coefficients }: Omit<MipData, 'blocks'>): Model {
  const sign = sense === 'maximise' ? -1 : 1;
  const integer = new Uint8Array(variables.map(({ type = 'continuous' }) => Number(type !== 'continuous')));
  const bounds = variables
    .map(boundsOf)
    .map(({ lower, upper }, column) =>
      integer[column] ? { lower: Math.ceil(lower - 1e-9) + 0, upper: Math.floor(upper + 1e-9) } : { lower, upper },
    );
  const limits = constraints.map(limitsOf);
  const [rowOf, columnOf] = [indexBy(constraints, 'constraint'), indexBy(variables, 'variable')];
  const entries = coefficients.filter(({ coefficient }) => coefficient !== 0);
  // Transposing a matrix with one entry a line sorts the entries by row.
  const rows = transpose(
    {
      starts: new Int32Array(entries.length + 1).map((_, entry) => entry),
      indices: new Int32Array(entries.map(({ constraint }) => rowOf(constraint))),
      values: new Float64Array(entries.map(({ coefficient }) => coefficient)),
    },
    constraints.length,
  );
  return {
    offset: sign * constant + 0,
    cost: new Float64Array(variables.map(({ cost = 0 }) => sign * cost + 0)),
    lower: new Float64Array(bounds.map(({ lower }) => lower)),
    upper: new Float64Array(bounds.map(({ upper }) => upper)),
    integer,
    rowLower: new Float64Array(limits.map(({ lower }) => lower)),
    rowUpper: new Float64Array(limits.map(({ upper }) => upper)),
    rows: { ...rows, indices: rows.indices.map((entry) => columnOf(entries[entry].variable)) },
    columnTags: {},
    rowTags: {},
    columnNames: variables.map(({ variable }) => variable),
    rowNames: constraints.map(({ constraint }) => constraint),
  };
}

/** The block of each row by table `blocks`, counted from 0. */
export function givenBlocks({ constraints, blocks }: MipData): Int32Array {
  const rowOf = indexBy(constraints, 'constraint');
  const numbers = new Map([...new Set(blocks.map(({ block }) => block))].map((block, number) => [block, number]));
  const blockOfRow = new Int32Array(constraints.length).fill(untagged);
  for (const { constraint, block } of blocks) blockOfRow[rowOf(constraint)] = numbers.get(block) ?? untagged;
  return blockOfRow;
}

export function formulationFor(model: Model, { variables }: Pick<MipData, 'variables'>): Formulation<MipPlan> {
  const columnOf = once(() => indexBy(variables, 'variable'));
  return {
    model,
    decode(values) {
      const plan: MipPlan = { values: [] };
      variables.forEach(({ variable }, column) => {
        const whole = Math.round(values[column]);
        const isWhole = model.integer[column] || Math.abs(values[column] - whole) < 1e-11;
        const value = clamp(isWhole ? whole : values[column], model.lower[column], model.upper[column]);
        if (value !== 0) plan.values.push({ variable, value });
      });
      return plan;
    },
    encode(plan) {
      const values = new Float64Array(variables.length);
      for (const { variable, value } of plan.values) values[columnOf()(variable)] = value;
      return values;
    },
  };
}
