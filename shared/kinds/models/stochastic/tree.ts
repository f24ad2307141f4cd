import { Member } from '../../../methods/benders/index.ts';
import { familyOf, type Stage } from '../../../methods/nested-benders/index.ts';
import { groupBy, range } from '../../../support/arrays.ts';
import { InputError } from '../../../support/errors.ts';
import { formatAmount } from '../../../support/words.ts';
import { indexBy } from '../../../tables/schema.ts';
import type { MipData } from '../mip/index.ts';
import { levelsOf, nodesOf } from './lattice.ts';
import { branchingFinder, changesByOutcome, stageCount, stageFinder } from './outcomes.ts';
import { randomModel, rowsOfStage } from './program.ts';
import type { StochasticData } from './schema.ts';

type Variables = StochasticData['variables'];

/** A node's children are held in memory together. */
const mostBranches = 200_000;

/** A program of any number of stages. Its first stage's tables have the means of their random costs. */
export function treeOf(data: StochasticData): { stages: Stage[]; firstTables: Omit<MipData, 'blocks'> } {
  const count = stageCount(data);
  const [stageOf, branchingOf] = [stageFinder(data), branchingFinder(data)];
  const changes = changesByOutcome(data);
  const changesOfBlock = groupBy(data.changes, ({ block }) => block);
  const levels = [...groupBy(data.outcomes, ({ block }) => block)].map(([block, outcomes]) => {
    const lastStage = (changesOfBlock.get(block) ?? []).reduce((most, change) => Math.max(most, stageOf(change)), 1);
    return levelsOf(outcomes, branchingOf, count, lastStage);
  });
  const levelsAt = (index: number) => levels.map((ofBlock) => ofBlock[index]);
  const states = statesOf(data, count);

  const stages = range(count).map((index): Stage => {
    const stage = index + 1;
    const variables = [...states[index], ...data.variables.filter((row) => row.stage === stage)];
    const tables = {
      sense: data.sense,
      constant: index === 0 ? data.constant : 0,
      variables,
      ...rowsOfStage(data, stage),
    };
    const own = new Map([...changes].map(([key, all]) => [key, all.filter((change) => stageOf(change) === stage)]));
    const random = randomModel(tables, data.outcomes, own);
    const columnOf = indexBy(variables, 'variable');
    return {
      model: random.model,
      varying: random.varying,
      links: states[index].length,
      carried: Int32Array.from(states.at(stage) ?? [], ({ variable }) => columnOf(variable)),
      ...nodesOf(levelsAt(index), stage < count ? levelsAt(stage) : undefined, random),
    };
  });

  const crowded = stages.findIndex(({ paths }, index) => index > 0 && paths > mostBranches * stages[index - 1].paths);
  if (crowded >= 0)
    throw new InputError(
      `stage ${crowded + 1} has more than ${formatAmount(mostBranches)} combinations of outcomes; give its blocks fewer`,
    );

  const root = new Member(familyOf(stages[0], stages[0].model));
  root.load(0);
  const sign = data.sense === 'maximise' ? -1 : 1;
  const firstTables = {
    sense: data.sense,
    constant: sign * root.model.offset,
    variables: data.variables
      .filter(({ stage }) => stage === 1)
      .map((row, column) => ({ ...row, cost: sign * root.model.cost[column] })),
    ...rowsOfStage(data, 1),
  };
  return { stages, firstTables };
}

/** For each stage, the earlier variables that it or a later one holds, with limits that are true of every outcome. */
function statesOf(data: StochasticData, count: number): Variables[] {
  const stageOf = stageFinder(data);
  const lastUse = new Map<string | undefined, number>();
  for (const entry of [...data.coefficients, ...data.changes])
    lastUse.set(entry.variable, Math.max(stageOf(entry), lastUse.get(entry.variable) ?? 0));
  const hasRandomLimit = new Set(
    data.changes.filter(({ what }) => what !== 'cost' && what !== 'coefficient').map(({ variable }) => variable),
  );
  return range(count).map((index) =>
    data.variables
      .filter(({ variable, stage }) => stage <= index && (lastUse.get(variable) ?? 0) > index)
      .map((row) => {
        const { variable, type, stage } = row;
        return hasRandomLimit.has(variable) ? { variable, type, stage, free: type !== 'binary' } : { ...row, cost: 0 };
      }),
  );
}
