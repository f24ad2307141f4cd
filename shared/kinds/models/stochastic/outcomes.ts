import { groupBy } from '../../../support/arrays.ts';
import { once } from '../../../support/once.ts';
import { boundsOf, limitsOf } from '../mip/index.ts';
import type { Change, Outcome, StochasticData } from './schema.ts';

// When each random number is known, and what an outcome takes from its parent.

type Core = Pick<StochasticData, 'variables' | 'constraints' | 'coefficients'>;

export function stageCount({ variables }: Pick<Core, 'variables'>): number {
  return variables.reduce((most, { stage }) => Math.max(most, stage), 2);
}

export function outcomeKey(block: string, outcome: string): string {
  return `${block}\0${outcome}`;
}

/** The numbers that a change replaces, each under a name of its own. */
export function targetsOf({ what, variable, constraint }: Omit<Change, 'block' | 'outcome'>): string[] {
  return (what === 'fixed' ? ['lower', 'upper'] : [what]).map(
    (side) => `${side}\0${variable ?? ''}\0${constraint ?? ''}`,
  );
}

/** The stage of the number that a change replaces: its constraint's, or else its variable's. The constant's is 1. */
export function stageFinder(
  core: Omit<Core, 'coefficients'>,
): (change: Pick<Change, 'variable' | 'constraint'>) => number {
  const ofVariable = new Map(core.variables.map(({ variable, stage }) => [variable, stage]));
  const ofConstraint = new Map(core.constraints.map(({ constraint, stage }) => [constraint, stage]));
  return ({ variable = '', constraint = '' }) => ofConstraint.get(constraint) ?? ofVariable.get(variable) ?? 1;
}

/** By `outcomeKey`, an outcome's changes after those that it inherits. */
export function changesByOutcome({
  outcomes,
  changes,
}: Pick<StochasticData, 'outcomes' | 'changes'>): Map<string, Change[]> {
  const byOutcome = groupBy(changes, ({ block, outcome }) => outcomeKey(block, outcome));
  for (const { block, outcome, parent } of outcomes) {
    if (parent === undefined) continue;
    const own = byOutcome.get(outcomeKey(block, outcome)) ?? [];
    const replaced = new Set(own.flatMap(targetsOf));
    const inherited = (byOutcome.get(outcomeKey(block, parent)) ?? []).filter((change) =>
      targetsOf(change).some((target) => !replaced.has(target)),
    );
    byOutcome.set(outcomeKey(block, outcome), [...inherited, ...own]);
  }
  return byOutcome;
}

/** The stage from which an outcome is known. Unless it says, that is the first after stage 1 that its block changes. */
export function branchingFinder(data: StochasticData): (outcome: Outcome) => number {
  const stageOf = stageFinder(data);
  const earliest = new Map<string, number>();
  for (const change of data.changes) {
    const stage = stageOf(change);
    if (stage > 1) earliest.set(change.block, Math.min(stage, earliest.get(change.block) ?? Infinity));
  }
  return ({ block, stage }) => Math.max(2, stage ?? earliest.get(block) ?? 2);
}

/**
 * Returns a check that a change of an outcome which branches at `stage` leaves the stages before that as they are in
 * `inherited`, or else in the core. Costs may be learnt after the decision: they then count with their mean.
 */
export function foresightChecker(
  core: Core,
): (change: Change, stage: number, inherited: () => Omit<Change, 'block' | 'outcome'>[]) => string | undefined {
  const stageOf = stageFinder(core);
  const usual = once(() => {
    const limits = [
      ...core.variables.map((row) => ({ variable: row.variable, ...boundsOf(row) })),
      ...core.constraints.map((row) => ({ constraint: row.constraint, ...limitsOf(row) })),
    ];
    return new Map([
      ...limits.flatMap((row) =>
        (['lower', 'upper'] as const).map((what): [string, number] => [targetsOf({ ...row, what })[0], row[what]]),
      ),
      ...core.coefficients.map((row): [string, number] => [
        targetsOf({ ...row, what: 'coefficient' })[0],
        row.coefficient,
      ]),
    ]);
  });
  const finite = (value: number | undefined): number | undefined => (Number.isFinite(value) ? value : undefined);
  return (change, stage, inherited) => {
    if (change.what === 'cost' || change.what === 'constant' || stageOf(change) >= stage) return undefined;
    const isKept = targetsOf(change).every((target) => {
      const before = inherited().findLast((other) => targetsOf(other).includes(target));
      return change.value === (before ? before.value : finite(usual().get(target) ?? 0));
    });
    if (isKept) return undefined;
    const name = change.constraint ?? change.variable;
    return `"${name}" belongs to stage ${stageOf(change)}, but outcome "${change.outcome}" is known only from stage ${stage}`;
  };
}
