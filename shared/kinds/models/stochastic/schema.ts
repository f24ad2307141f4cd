import * as tolerance from '../../../model/tolerances.ts';
import { groupBy, sum } from '../../../support/arrays.ts';
import type { Fault } from '../../../support/errors.ts';
import { once } from '../../../support/once.ts';
import { field, optional } from '../../../tables/fields.ts';
import type { DataOf, Schema } from '../../../tables/schema.ts';
import { type MipPlan, mipFaults, instanceSchema as mipSchema } from '../mip/index.ts';
import { changesByOutcome, foresightChecker, outcomeKey, stageCount, stageFinder, targetsOf } from './outcomes.ts';

const { variables, constraints, coefficients } = mipSchema.tables;
const { period: _period, semicontinuous: _semicontinuous, ...variableColumns } = variables.columns;

export const instanceSchema = {
  scalars: mipSchema.scalars,
  tables: {
    variables: {
      ...variables,
      columns: {
        ...variableColumns,
        stage: field.count('1 if it is decided now, 2 once more is known, and so on', 1),
      },
    },
    constraints: {
      ...constraints,
      columns: {
        ...constraints.columns,
        stage: field.count('1 if it holds now, or the later stage in which it holds', 1),
      },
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
        stage: optional(
          field.count('The stage from which it is known; by default the first that its block changes', 1),
        ),
        parent: optional(field.name('An earlier outcome of the block, whose numbers it has until its own stage')),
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
export type Outcome = StochasticData['outcomes'][number];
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

/** Returns a check of one change after another, which says what is wrong with it. */
export function changeChecker(
  data: Pick<StochasticData, 'variables' | 'constraints'>,
): (change: Change) => string | undefined {
  const stageOf = stageFinder(data);
  const owners = new Map<string, string>();
  return (change) => {
    const { block, what, variable, constraint, value } = change;
    const isLimit = what === 'lower' || what === 'upper' || what === 'fixed';
    if (isLimit && !variable === !constraint) return 'a limit needs either a variable or a constraint';
    if (what === 'coefficient' && !(variable && constraint)) return 'a coefficient needs a variable and a constraint';
    if (what === 'cost' && (!variable || constraint)) return 'a cost needs a variable and no constraint';
    if (what === 'constant' && (variable || constraint)) return 'the constant has no variable and no constraint';
    if (value === undefined && what !== 'lower' && what !== 'upper') return 'the value is missing';
    if ((constraint || isLimit) && stageOf(change) === 1) {
      return `"${constraint ?? variable}" belongs to the first stage, where only costs can be random`;
    }
    if (stageOf({ variable }) > stageOf(change)) return heldTooEarly(change, stageOf);
    for (const target of targetsOf(change)) {
      const owner = owners.get(target) ?? block;
      if (owner !== block) return `block "${owner}" changes this number too, and blocks must be independent`;
      owners.set(target, block);
    }
    return undefined;
  };
}

type Entry = Pick<Change, 'variable' | 'constraint'>;

function heldTooEarly({ variable, constraint }: Entry, stageOf: (entry: Entry) => number): string {
  return `"${constraint}" is of stage ${stageOf({ constraint })}, so it cannot hold "${variable}" of stage ${stageOf({ variable })}`;
}

export function stochasticFaults(data: StochasticData): Fault[] {
  const faults = mipFaults(data);
  const count = stageCount(data);
  const used = new Set(data.variables.map(({ stage }) => stage));
  let empty = 1;
  while (used.has(empty)) empty++;
  if (empty <= count) faults.push({ table: 'variables', message: `stage ${empty} has no variable` });
  for (const table of ['constraints', 'outcomes'] as const) {
    const row = data[table].findIndex(({ stage = 1 }) => stage > count);
    if (row >= 0) faults.push({ table, row, column: 'stage', message: `the last stage with a variable is ${count}` });
  }

  const stageOf = stageFinder(data);
  data.coefficients.forEach((entry, row) => {
    if (entry.coefficient !== 0 && stageOf({ variable: entry.variable }) > stageOf(entry))
      faults.push({ table: 'coefficients', row, message: heldTooEarly(entry, stageOf) });
  });

  for (const [block, outcomes] of groupBy(data.outcomes, (outcome) => outcome.block)) {
    const message = probabilityFault(
      block,
      outcomes.map(({ probability }) => probability),
    );
    if (message) faults.push({ table: 'outcomes', message });
  }
  const known = new Map<string, Outcome>();
  data.outcomes.forEach((each, row) => {
    const { block, outcome, parent, stage } = each;
    if (parent !== undefined && !known.has(outcomeKey(block, parent)))
      faults.push({
        table: 'outcomes',
        row,
        column: 'parent',
        message: `"${parent}" is not an earlier outcome of "${block}"`,
      });
    else if (parent !== undefined && stage === undefined && count > 2)
      faults.push({ table: 'outcomes', row, column: 'stage', message: 'give the stage at which it leaves its parent' });
    known.set(outcomeKey(block, outcome), each);
  });

  const [faultOf, foresightOf, changesOf] = [
    changeChecker(data),
    foresightChecker(data),
    once(() => changesByOutcome(data)),
  ];
  data.changes.forEach((change, row) => {
    const { block, outcome } = change;
    const listed = known.get(outcomeKey(block, outcome));
    const inherited = (): Change[] => changesOf().get(outcomeKey(block, listed?.parent ?? '')) ?? [];
    const message = listed
      ? (faultOf(change) ?? foresightOf(change, listed.stage ?? 2, inherited))
      : `block "${block}" has no outcome "${outcome}"`;
    if (message) faults.push({ table: 'changes', row, message });
  });
  return faults;
}
