import { type Decomposition, Member } from '../../../methods/benders/index.ts';
import { type Decomposition as Blocks, blocksByTag } from '../../../methods/dantzig-wolfe/index.ts';
import { familyOf, type Stage } from '../../../methods/nested-benders/index.ts';
import type { Formulation } from '../../../methods/problem.ts';
import { ModelBuilder, type Tags, type Term } from '../../../model/builder.ts';
import { termsOf } from '../../../model/extend.ts';
import type { Model } from '../../../model/model.ts';
import { submodel } from '../../../model/submodel.ts';
import { range, splitEvenly, sum } from '../../../support/arrays.ts';
import { InputError } from '../../../support/errors.ts';
import type { StagePlan } from './schema.ts';

/** Beyond this HiGHS runs out of its 2 GB. */
const largestSize = 1e7;

/** A measure of the memory that the extensive form takes: a row or a column counts as two coefficients. */
export function extensiveSize({ families: [{ model, count }] }: Decomposition): number {
  return count * sizeOf(model);
}

export function treeSize(stages: Stage[]): number {
  return sum(stages.map(({ model, paths }) => paths * sizeOf(model)));
}

function sizeOf(model: Model): number {
  return 2 * model.cost.length + 2 * model.rowLower.length + model.rows.values.length;
}

export function treeFitsInMemory(stages: Stage[]): boolean {
  return treeSize(stages) <= largestSize;
}

export function fitsInMemory(stages: Decomposition): boolean {
  return extensiveSize(stages) <= largestSize;
}

/** The first stage, followed by a copy of the second for each scenario. */
export function extensiveForm(stages: Decomposition<StagePlan>): Formulation<StagePlan> {
  const {
    master,
    families: [family],
  } = stages;
  const links = [...family.links];
  if (!fitsInMemory(stages)) {
    const variables = family.count * (family.model.cost.length - links.length);
    throw tooLarge(family.count, variables, 'use the method benders, or fewer scenarios with the setting samples=N');
  }
  const builder = new ModelBuilder();
  addCopy(builder, master, 1, []);
  const linkCosts = links.map(() => 0);
  const member = new Member(family);
  for (const scenario of range(family.count)) {
    member.load(scenario);
    addCopy(builder, member.model, member.weight, links, { scenario });
    for (const link of links.keys()) linkCosts[link] += member.weight * member.model.cost[link];
  }
  const model = builder.build();
  for (const [link, column] of links.entries()) model.cost[column] += linkCosts[link];
  return { model, decode: (values) => stages.decode(values.subarray(0, master.cost.length), []) };
}

/** A copy of each stage for every path that leads to it. The first stage's columns come first. */
export function extensiveTree(stages: Stage[]): Model {
  if (!treeFitsInMemory(stages)) {
    const variables = sum(stages.map(({ model, links, paths }) => paths * (model.cost.length - links)));
    throw tooLarge(stages[stages.length - 1].paths, variables, 'use the method benders');
  }
  const builder = new ModelBuilder();
  let level = [{ node: 0, weight: 1, state: [] as number[] }];
  for (const [index, stage] of stages.entries()) {
    const member = new Member(familyOf(stage, stage.model));
    level = level.flatMap(({ node, weight, state }, path) => {
      member.load(node);
      const columns = addCopy(builder, member.model, weight, state, index > 0 ? { node: path } : undefined);
      const carried = Array.from(stage.carried, (column) => columns[column]);
      return stage
        .branches(stage.futureOf(node))
        .map((branch) => ({ node: branch.node, weight: weight * branch.probability, state: carried }));
    });
  }
  return builder.build();
}

function tooLarge(scenarios: number, variables: number, advice: string): InputError {
  const sizes = `${scenarios.toLocaleString('en')} scenarios and ${variables.toLocaleString('en')} variables`;
  return new InputError(`with ${sizes}, the extensive form is too large to build; ${advice}`);
}

/**
 * Dantzig-Wolfe by scenario, which is the dual decomposition of Carøe and Schultz (1999). Each block has the rows of
 * the first stage beside those of its scenarios, and the master holds the blocks' copies of the first stage equal.
 */
export function byScenarios(stages: Decomposition<StagePlan>, mostBlocks: number): Blocks<StagePlan> {
  const formulation = extensiveForm(stages);
  const { model } = formulation;
  const firstRows = range(stages.master.rowLower.length);
  const scenarios = blocksByTag(model, 'scenario');
  const groups = splitEvenly(scenarios, Math.min(mostBlocks, scenarios.length));
  const order: number[] = [];
  const blocks = groups.map((group) => ({
    rows: [...firstRows, ...group.flatMap(({ rows }) => rows)].map((row) => order.push(row) - 1),
  }));
  if (blocks.length === 0) return { formulation, blocks };
  return { formulation: { ...formulation, model: submodel(model, range(model.cost.length), order) }, blocks };
}

/** Copies a model into `builder` with its costs weighted. Its first columns are `shared`, which are there already. */
function addCopy(builder: ModelBuilder, model: Model, weight: number, shared: number[], tags?: Tags): number[] {
  const columns = range(model.cost.length).map((column) => {
    if (column < shared.length) return shared[column];
    const variable = {
      name: model.columnNames?.[column],
      cost: weight * model.cost[column],
      lower: model.lower[column],
      upper: model.upper[column],
      tags,
    };
    return model.integer[column] ? builder.integer(variable) : builder.continuous(variable);
  });
  model.rowLower.forEach((lower, row) => {
    const entries = termsOf(model, row).map(([coefficient, column]): Term => [coefficient, columns[column]]);
    builder.between(lower, entries, model.rowUpper[row], tags, model.rowNames?.[row]);
  });
  builder.offset += weight * model.offset;
  return columns;
}
