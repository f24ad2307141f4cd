import { z } from 'zod';
import { solveNested } from '../../shared/methods/nested-benders/index.ts';
import { flipSense } from '../../shared/methods/problem.ts';
import { range } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';
import { runMethod } from '../methods/benders/run.ts';
import { checkInstance, problemOf } from './instances.ts';

/** Three or four stages with every kind of random number, in independent blocks and in a tree. It may be infeasible or unbounded. */
export function randomTree(seed, types) {
  const random = new Random(seed);
  const count = random.integer(3, 4);
  const stages = range(count).map((index) => index + 1);
  const variables = stages.flatMap((stage) =>
    ['x', 'y'].map((name) => {
      const type = random.pick(types);
      const upper = type === 'binary' || (type === 'continuous' && random.chance(0.25)) ? undefined : 3;
      return { variable: name + stage, stage, type, cost: random.integer(-4, 6), upper };
    }),
  );
  const constraints = stages.flatMap((stage) => [
    { constraint: `a${stage}`, stage, upper: random.integer(3, 9) },
    { constraint: `b${stage}`, stage, lower: random.integer(-2, 1) },
  ]);
  const coefficients = constraints.flatMap(({ constraint, stage }) =>
    variables
      .filter((each) => each.stage <= stage && random.chance(each.stage < stage - 1 ? 0.3 : 0.8))
      .map(({ variable }) => ({ constraint, variable, coefficient: random.integer(-1, 3) })),
  );

  const later = stages.slice(1);
  const outcomes = range(2).flatMap((block) => {
    const stage = random.pick(later);
    return [0.25, 0.75].map((probability, outcome) => ({
      block: `b${block}`,
      outcome: `o${outcome}`,
      probability,
      stage,
    }));
  });
  for (const [outcome, probability] of random.shuffled([0, 0.2, 0.3, 0.5]).entries()) {
    const parent = outcome > 0 && random.chance(0.7) ? `o${random.integer(0, outcome - 1)}` : undefined;
    outcomes.push({ block: 'tree', outcome: `o${outcome}`, probability, stage: random.pick(later), parent });
  }
  const targets = later.flatMap((stage) =>
    [
      { what: 'cost', variable: `x${stage - 1}` },
      { what: 'upper', variable: `y${stage}` },
      { what: 'upper', constraint: `a${stage}` },
      { what: 'lower', constraint: `b${stage}` },
      { what: 'coefficient', variable: `y${stage - 1}`, constraint: `a${stage}` },
      { what: 'coefficient', variable: `x${stage}`, constraint: `b${stage}` },
      ...(stage === 2 ? [{ what: 'constant' }] : []),
    ].map((target) => ({ target, stage, block: random.pick(['b0', 'b1', 'tree']) })),
  );
  const changes = outcomes.flatMap(({ block, outcome, stage }) =>
    targets
      .filter((each) => each.block === block && each.stage >= stage && random.chance(0.6))
      .map(({ target }) => {
        const value = target.what === 'upper' ? random.integer(2, 12) / 2 : random.integer(0, 4) / 2;
        return { block, outcome, ...target, value };
      }),
  );
  const sense = random.pick(['minimise', 'maximise']);
  return checkInstance({
    kind: 'stochastic',
    sense,
    constant: 3,
    variables,
    constraints,
    coefficients,
    outcomes,
    changes,
  });
}

/** As an instance of `mip`: every scenario in full, sharing a variable with those that it cannot yet be told from. */
export function writtenOut(program) {
  const blocks = ['b0', 'b1', 'tree'].map((name) => program.outcomes.filter(({ block }) => block === name));
  const scenarios = blocks.reduce(
    (drawn, outcomes) =>
      drawn.flatMap((some) => outcomes.filter((each) => each.probability > 0).map((each) => [...some, each])),
    [[]],
  );
  const parentOf = ({ block, parent }) =>
    program.outcomes.find((each) => each.block === block && each.outcome === parent);
  const lineage = (outcome) => (outcome ? [...lineage(parentOf(outcome)), outcome] : []);
  const whole = { kind: 'mip', sense: program.sense, constant: 0, constraints: [], coefficients: [] };
  const variables = new Map();
  for (const [scenario, drawn] of scenarios.entries()) {
    const probability = drawn.reduce((product, each) => product * each.probability, 1);
    const data = structuredClone(program);
    for (const { block, outcome } of drawn.flatMap(lineage)) {
      for (const change of program.changes.filter((each) => each.block === block && each.outcome === outcome)) {
        const { what, variable, constraint, value } = change;
        const table = { constant: [data], coefficient: data.coefficients }[what] ?? [
          ...data.variables,
          ...data.constraints,
        ];
        if (!table.some((row) => row.variable === variable && row.constraint === constraint))
          table.push({ variable, constraint });
        table.find((row) => row.variable === variable && row.constraint === constraint)[what] = value;
      }
    }
    const history = (stage) => drawn.map((each) => lineage(each).findLast((other) => other.stage <= stage)?.outcome);
    const names = new Map(data.variables.map(({ variable, stage }) => [variable, `${variable}@${history(stage)}`]));
    whole.constant += probability * data.constant;
    for (const { stage, variable, cost, upper, ...rest } of data.variables) {
      const name = names.get(variable);
      const most = rest.type === 'binary' ? Math.min(1, upper ?? 1) : upper;
      variables.set(name, {
        ...rest,
        upper: most,
        variable: name,
        cost: (variables.get(name)?.cost ?? 0) + probability * cost,
      });
    }
    for (const { stage, ...row } of data.constraints)
      whole.constraints.push({ ...row, constraint: `${row.constraint}@${scenario}` });
    for (const row of data.coefficients)
      whole.coefficients.push({
        ...row,
        constraint: `${row.constraint}@${scenario}`,
        variable: names.get(row.variable),
      });
  }
  return checkInstance({ ...whole, variables: [...variables.values()] });
}

/** Without the whole model to fall back on. */
export function solveNestedAlone(program, options = {}) {
  const problem = problemOf(program);
  const cost = (plan, recourse) => {
    const { objective, violations } = problem.evaluate(plan, recourse);
    return violations.length > 0 ? Infinity : flipSense(problem, objective);
  };
  return runMethod({ settings: z.object({}), solve: solveNested }, { ...problem, cost }, options);
}
