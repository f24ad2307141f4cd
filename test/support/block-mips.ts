import fc from 'fast-check';
import { modelOf } from '../../shared/kinds/models/mip/model.ts';
import { integerColumns, relaxed } from '../../shared/model/model.ts';
import { Solver } from '../../shared/model/solver.ts';
import { range } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';

/**
 * A tiny instance of kind `mip` with the features that trip decompositions: either sense, a constant, equations and
 * ranges, free variables and negative bounds, master-only and shared variables, identical, empty, unbounded and
 * infeasible blocks, and no integers at all. Integers have small finite ranges, so that `enumerate` can list them.
 */
export function randomBlockMip(seed) {
  const random = new Random(seed);
  const [variables, constraints, coefficients, blocks] = [[], [], [], []];
  const integerShare = random.pick([0, 0.5, 0.8, 1]);
  const isIdentical = random.chance(0.3);
  // Rows are laid around a hidden point, which makes most instances feasible.
  const point = new Map();

  function addVariable(variable, draw) {
    const isInteger = draw.chance(integerShare);
    const lower = draw.pick([0, 0, 0, -2, 1]);
    const upper = lower + draw.pick([0, 1, 1, 1, 2, 2]);
    const bounds = isInteger
      ? { lower, upper }
      : draw.pick([{ lower, upper }, { lower, upper }, { lower }, { free: true, upper }, { free: true }]);
    const cost = draw.integer(-5, 5) / draw.pick([1, 1, 1, 4]);
    variables.push({ variable, type: isInteger ? 'integer' : 'continuous', cost, ...bounds });
    point.set(variable, draw.integer(lower, upper));
    return variable;
  }

  function addRow(constraint, entries, draw) {
    const kept = entries.filter(([, coefficient]) => coefficient !== 0);
    coefficients.push(...kept.map(([variable, coefficient]) => ({ constraint, variable, coefficient })));
    const shift = draw.chance(0.04) ? draw.pick([-7, 0.5, 7]) : 0;
    const value = kept.reduce((total, [variable, coefficient]) => total + coefficient * point.get(variable), shift);
    const [lower, upper] = [value - draw.below(4), value + draw.below(4)];
    constraints.push({
      constraint,
      ...draw.pick([{ lower }, { upper }, { upper }, { lower, upper }, { lower: value, upper: value }]),
    });
  }

  const masterOnly = range(random.below(3)).map((index) => addVariable(`m_${index}`, random));
  const shared = random.chance(0.25) ? [addVariable('shared', random)] : [];
  const commonSeed = random.seed();
  const own = range(random.integer(1, 3)).map((block) => {
    const draw = new Random(isIdentical ? commonSeed : random.seed());
    const names = range(draw.pick([0, 1, 2, 2, 2, 3])).map((index) => addVariable(`x_${block}_${index}`, draw));
    for (const index of range(draw.integer(1, 2))) {
      addRow(
        `own_${block}_${index}`,
        [...names, ...shared].map((name) => [name, draw.integer(-2, 4)]),
        draw,
      );
      blocks.push({ constraint: `own_${block}_${index}`, block: String(block + 1) });
    }
    return names;
  });
  if (variables.length === 0) masterOnly.push(addVariable('m_0', random));
  for (const index of range(random.below(4))) {
    const common = range(3).map(() => random.integer(-1, 2));
    const inBlocks = own.flatMap((names) =>
      names.map((name, at) => [name, isIdentical ? common[at] : random.integer(-2, 3)]),
    );
    addRow(`link_${index}`, [...inBlocks, ...masterOnly.map((name) => [name, random.integer(-2, 2)])], random);
  }
  const [sense, constant] = [random.pick(['minimise', 'maximise']), random.pick([0, 0, -7, 2.5])];
  return { kind: 'mip', sense, constant, variables, constraints, coefficients, blocks };
}

export const blockMips = fc.noShrink(fc.noBias(fc.nat()).map(randomBlockMip));

/** The status and the optimum in the instance's own sense, by trying every value of the integers. Needs `loadHighs`. */
export function enumerate(instance) {
  const model = modelOf(instance);
  const integers = integerColumns(model);
  const [lower, upper] = [model.lower.slice(), model.upper.slice()];
  const { starts, indices, values } = model.rows;
  const reach = (row, low, high) =>
    range(starts[row + 1] - starts[row])
      .map((offset) => starts[row] + offset)
      .reduce((total, entry) => total + values[entry] * (values[entry] > 0 ? low : high)[indices[entry]], 0);
  const isHopeless = () =>
    model.rowLower.some(
      (least, row) => reach(row, upper, lower) < least || reach(row, lower, upper) > model.rowUpper[row],
    );
  const solver = new Solver(relaxed(model), { presolve: 'off' });

  function least(depth) {
    if (isHopeless()) return Infinity;
    if (integers.length === lower.length && depth === integers.length) {
      return lower.reduce((total, value, column) => total + value * model.cost[column], model.offset);
    }
    if (depth === integers.length) {
      solver.setColumnBounds(range(lower.length), lower, upper);
      return solver.solve().bound;
    }
    const column = integers[depth];
    const costs = range(model.upper[column] - model.lower[column] + 1).map((step) => {
      lower[column] = upper[column] = model.lower[column] + step;
      return least(depth + 1);
    });
    [lower[column], upper[column]] = [model.lower[column], model.upper[column]];
    return Math.min(...costs);
  }

  const cost = least(0);
  solver.dispose();
  if (!Number.isFinite(cost)) return { status: cost > 0 ? 'infeasible' : 'unbounded', objective: null };
  return { status: 'optimal', objective: instance.sense === 'maximise' ? -cost : cost };
}
