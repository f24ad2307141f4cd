import { z } from 'zod';
import { groupBy } from '../../../support/arrays.ts';
import type { Fault } from '../../../support/errors.ts';
import { once } from '../../../support/once.ts';
import { type Field, field, optional, withDefault } from '../../../tables/fields.ts';
import { type DataOf, indexBy, type Schema } from '../../../tables/schema.ts';

/** Solvers and their files take a limit of this size or more for no limit at all. */
export const infiniteFrom = 1e20;

const limit = (about: string): Field<number | undefined> =>
  optional({ ...field.number(about), schema: z.number({ error: 'expected a number; leave it out for no limit' }) });

export const instanceSchema = {
  scalars: {
    sense: withDefault(field.choice('Whether less or more is better', ['minimise', 'maximise']), 'minimise'),
    constant: withDefault(field.number('Added to the objective'), 0),
  },
  tables: {
    variables: {
      about: 'The columns of the model',
      key: ['variable'],
      columns: {
        variable: field.name('Name of the variable'),
        type: optional(field.choice('Continuous if left out', ['continuous', 'integer', 'binary'])),
        cost: optional(field.number('Its coefficient in the objective; 0 if left out')),
        lower: limit('Its least value; 0 if left out, unless it is free'),
        upper: limit('Its greatest value; no limit if left out'),
        free: optional(field.flag('True if it has no least value')),
        semicontinuous: optional(field.flag('True if it may also be 0, outside its limits')),
        period: optional(field.count('For windows: the period that it belongs to, from 1', 1, 1_000_000)),
      },
    },
    constraints: {
      about: 'The rows of the model; an equation has the same lower and upper limit',
      key: ['constraint'],
      optional: true,
      columns: {
        constraint: field.name('Name of the constraint'),
        lower: limit('Least value of its sum; no limit if left out'),
        upper: limit('Greatest value of its sum; no limit if left out'),
      },
    },
    coefficients: {
      about: 'The matrix; what is not listed is 0',
      key: ['constraint', 'variable'],
      sparse: true,
      optional: true,
      columns: {
        constraint: field.nameIn('constraints', 'The constraint'),
        variable: field.nameIn('variables', 'The variable'),
        coefficient: field.number("The variable's coefficient in the constraint"),
      },
    },
    indicators: {
      about: 'Constraints that hold only while a binary variable has a given value',
      key: ['constraint'],
      optional: true,
      columns: {
        constraint: field.nameIn('constraints', 'The constraint'),
        variable: field.nameIn('variables', 'The binary variable'),
        value: field.count('0 or 1', 0, 1),
      },
    },
    sets: {
      about: 'Special ordered sets: at most one member is not 0, or with type 2, two that are neighbours by weight',
      key: ['set', 'variable'],
      sparse: true,
      optional: true,
      columns: {
        set: field.name('Name of the set'),
        type: field.count('1 or 2', 1, 2),
        variable: field.nameIn('variables', 'A member'),
        weight: field.number("Its place in the set's order"),
      },
    },
    blocks: {
      about: 'The constraints of each block; the others link the blocks. If it is empty, blocks are looked for',
      key: ['constraint'],
      optional: true,
      columns: {
        constraint: field.nameIn('constraints', 'The constraint'),
        block: field.name('Name of its block'),
      },
    },
  },
} satisfies Schema;

export const planSchema = {
  scalars: {},
  tables: {
    values: {
      about: 'The value of each variable; what is not listed is 0',
      key: ['variable'],
      optional: true,
      columns: {
        variable: field.nameIn('variables', 'The variable'),
        value: field.number('Its value'),
      },
    },
  },
} satisfies Schema;

type Tables = DataOf<typeof instanceSchema>;
/** Instances that an earlier release stored have no indicators or sets. */
export type MipData = Omit<Tables, 'indicators' | 'sets'> & Partial<Pick<Tables, 'indicators' | 'sets'>>;
export type MipPlan = DataOf<typeof planSchema>;
export type VariableRow = MipData['variables'][number];
export type ConstraintRow = MipData['constraints'][number];

export interface Limits {
  lower: number;
  upper: number;
}

export function limitsOf({ lower = -Infinity, upper = Infinity }: Partial<Limits>): Limits {
  return { lower: lower <= -infiniteFrom ? -Infinity : lower, upper: upper >= infiniteFrom ? Infinity : upper };
}

export function boundsOf({ type, free, lower = free ? -Infinity : 0, upper = Infinity }: VariableRow): Limits {
  return limitsOf(type === 'binary' ? { lower: Math.max(0, lower), upper: Math.min(1, upper) } : { lower, upper });
}

function impossible({ lower, upper }: Limits): string | undefined {
  if (lower >= infiniteFrom) return 'has an infinite lower limit';
  if (upper <= -infiniteFrom) return 'has an upper limit of minus infinity';
  return lower > upper ? `has a lower limit of ${lower}, above its upper limit of ${upper}` : undefined;
}

export function mipFaults({
  variables,
  constraints,
  indicators = [],
  sets = [],
}: Pick<MipData, 'variables' | 'constraints' | 'indicators' | 'sets'>): Fault[] {
  const faults: Fault[] = [];
  variables.forEach((entry, row) => {
    const fault =
      entry.free && entry.lower !== undefined ? 'is free, but has a lower limit' : impossible(boundsOf(entry));
    if (fault) faults.push({ table: 'variables', row, message: `"${entry.variable}" ${fault}` });
  });
  constraints.forEach((entry, row) => {
    const fault = impossible(limitsOf(entry));
    if (fault) faults.push({ table: 'constraints', row, message: `"${entry.constraint}" ${fault}` });
  });
  const columnOf = once(() => indexBy(variables, 'variable'));
  indicators.forEach(({ variable }, row) => {
    const entry = variables[columnOf()(variable)];
    const { lower, upper } = boundsOf(entry);
    if ((entry.type ?? 'continuous') === 'continuous' || lower < 0 || upper > 1) {
      faults.push({ table: 'indicators', row, message: `"${variable}" is not binary` });
    }
  });
  return [...faults, ...setFaults(sets)];
}

export function setFaults(sets: Tables['sets']): Fault[] {
  return [...groupBy(sets, ({ set }) => set)].flatMap(([set, members]): Fault[] => {
    const place = { table: 'sets', row: sets.indexOf(members[0]) };
    if (members.some(({ type }) => type !== members[0].type)) return [{ ...place, message: `"${set}" has two types` }];
    const hasOrder = members[0].type === 1 || new Set(members.map(({ weight }) => weight)).size === members.length;
    return hasOrder ? [] : [{ ...place, message: `two members of "${set}" have the same weight, so it has no order` }];
  });
}

export function emptyTables(): MipData {
  return { sense: 'minimise', constant: 0, variables: [], constraints: [], coefficients: [], blocks: [] };
}
