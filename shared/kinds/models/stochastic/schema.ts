import * as tolerance from '../../../model/tolerances.ts';
import { groupBy, sum } from '../../../support/arrays.ts';
import type { Fault } from '../../../support/errors.ts';
import { field, optional } from '../../../tables/fields.ts';
import type { DataOf, Schema } from '../../../tables/schema.ts';
import { type MipPlan, mipFaults, instanceSchema as mipSchema } from '../mip/index.ts';

const { variables, constraints, coefficients } = mipSchema.tables;
const { period: _period, semicontinuous: _semicontinuous, ...variableColumns } = variables.columns;

export const instanceSchema = {
  scalars: mipSchema.scalars,
  tables: {
    variables: {
      ...variables,
      columns: {
        ...variableColumns,
        stage: field.count('1 if it is decided now, 2 if once the scenario is known', 1),
      },
    },
    constraints: {
      ...constraints,
      columns: { ...constraints.columns, stage: field.count('1 if it holds now, 2 if in every scenario', 1) },
    },
    coefficients,
    outcomes: {
      about: 'What may happen. A scenario is one outcome of each block, and blocks are independent',
      key: ['block', 'outcome'],
      optional: true,
      columns: {
        block: field.name('Name of the block, such as "weather"'),
        outcome: field.name('Name of one of its outcomes, such as "dry"'),
        probability: field.amount('Its probability'),
      },
    },
    changes: {
      about: 'The numbers that an outcome replaces; the others stay as in the tables above',
      key: ['block', 'outcome', 'what', 'variable', 'constraint'],
      sparse: true,
      optional: true,
      columns: {
        block: field.nameIn('outcomes', 'The block'),
        outcome: field.name('Its outcome'),
        what: field.choice('Which number; "fixed" is both the lower and the upper limit', [
          'lower',
          'upper',
          'fixed',
          'coefficient',
          'cost',
          'constant',
        ]),
        variable: optional(field.nameIn('variables', 'For a cost, a coefficient or the limit of a variable')),
        constraint: optional(field.nameIn('constraints', 'For a coefficient or the limit of a constraint')),
        value: optional(field.number('The new number; leave it out for no limit')),
      },
    },
  },
} satisfies Schema;

export type StochasticData = DataOf<typeof instanceSchema>;
export type Change = StochasticData['changes'][number];
/** The values of the first stage. */
export type StagePlan = MipPlan;

/** Published files round their probabilities, which are used as written. Beyond this an outcome must be missing. */
const probabilityTolerance = 0.03;

export function probabilityFault(block: string, probabilities: number[]): string | undefined {
  const total = Number(sum(probabilities).toPrecision(6));
  return Math.abs(total - 1) > probabilityTolerance
    ? `the probabilities of "${block}" add up to ${total}, not 1`
    : undefined;
}

/** Blocks are independent, so small shortfalls multiply. */
export function probabilityRemarks({ outcomes }: StochasticData): string[] {
  const blocks = [...groupBy(outcomes, ({ block }) => block).values()];
  const total = blocks.reduce((product, listed) => product * sum(listed.map(({ probability }) => probability)), 1);
  if (Math.abs(total - 1) <= tolerance.visible) return [];
  return [
    `The probabilities of all scenarios add up to ${Number(total.toPrecision(5))}, not 1. They were used as written.`,
  ];
}

/** The numbers that a change replaces, each under a name of its own. */
export function targetsOf({ what, variable, constraint }: Change): string[] {
  return (what === 'fixed' ? ['lower', 'upper'] : [what]).map(
    (side) => `${side}\0${variable ?? ''}\0${constraint ?? ''}`,
  );
}

/** Returns a check of one change after another, which says what is wrong with it. */
export function changeChecker(
  data: Pick<StochasticData, 'variables' | 'constraints'>,
): (change: Change) => string | undefined {
  const firstVariables = new Set(data.variables.filter(({ stage }) => stage === 1).map(({ variable }) => variable));
  const firstRows = new Set(data.constraints.filter(({ stage }) => stage === 1).map(({ constraint }) => constraint));
  const owners = new Map<string, string>();
  return (change) => {
    const { block, what, variable, constraint, value } = change;
    const isLimit = what === 'lower' || what === 'upper' || what === 'fixed';
    if (isLimit && !variable === !constraint) return 'a limit needs either a variable or a constraint';
    if (what === 'coefficient' && !(variable && constraint)) return 'a coefficient needs a variable and a constraint';
    if (what === 'cost' && (!variable || constraint)) return 'a cost needs a variable and no constraint';
    if (what === 'constant' && (variable || constraint)) return 'the constant has no variable and no constraint';
    if (value === undefined && what !== 'lower' && what !== 'upper') return 'the value is missing';
    if (firstRows.has(constraint ?? '') || (isLimit && firstVariables.has(variable ?? ''))) {
      return `"${constraint ?? variable}" belongs to the first stage, where only costs can be random`;
    }
    for (const target of targetsOf(change)) {
      const owner = owners.get(target) ?? block;
      if (owner !== block) return `block "${owner}" changes this number too, and blocks must be independent`;
      owners.set(target, block);
    }
    return undefined;
  };
}

export function stochasticFaults(data: StochasticData): Fault[] {
  const faults = mipFaults(data);
  for (const table of ['variables', 'constraints'] as const) {
    const row = data[table].findIndex(({ stage }) => stage > 2);
    if (row >= 0) faults.push({ table, row, column: 'stage', message: 'more than two stages are not supported' });
  }
  for (const stage of [1, 2]) {
    if (data.variables.every((variable) => variable.stage !== stage)) {
      faults.push({ table: 'variables', message: `stage ${stage} has no variable` });
    }
  }

  const later = new Set(data.variables.filter(({ stage }) => stage > 1).map(({ variable }) => variable));
  const earlier = new Set(data.constraints.filter(({ stage }) => stage === 1).map(({ constraint }) => constraint));
  data.coefficients.forEach(({ constraint, variable, coefficient }, row) => {
    if (coefficient === 0 || !earlier.has(constraint) || !later.has(variable)) return;
    const message = `"${constraint}" is of the first stage, so it cannot hold "${variable}" of the second`;
    faults.push({ table: 'coefficients', row, message });
  });

  for (const [block, outcomes] of groupBy(data.outcomes, (outcome) => outcome.block)) {
    const message = probabilityFault(
      block,
      outcomes.map(({ probability }) => probability),
    );
    if (message) faults.push({ table: 'outcomes', message });
  }
  const known = new Set(data.outcomes.map(({ block, outcome }) => `${block}\0${outcome}`));
  const faultOf = changeChecker(data);
  data.changes.forEach((change, row) => {
    const { block, outcome } = change;
    const message = known.has(`${block}\0${outcome}`)
      ? faultOf(change)
      : `block "${block}" has no outcome "${outcome}"`;
    if (message) faults.push({ table: 'changes', row, message });
  });
  return faults;
}
