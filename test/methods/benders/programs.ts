import { partition } from '../../../shared/methods/benders/partition.ts';
import { ModelBuilder } from '../../../shared/model/builder.ts';
import { range, sum } from '../../../shared/support/arrays.ts';
import { once } from '../../../shared/support/once.ts';

// A program is { offset, first: stage, scenarios: [{ weight, ...stage }] }, and a stage is { columns, rows }.
// A row's dense `entries` cover the first stage's columns and then its own stage's.

/** A small two-stage program with every sort of bound and row. `first` and `second` are the stages' column types. */
export function randomProgram(random, { first: firstType, second: secondType, open = 0.25 }) {
  const column = (type) => {
    const cost = random.integer(-4, 9);
    if (type === 'binary') return { cost, lower: 0, upper: 1, integer: true };
    const integer = type === 'integer' || (type === 'mixed' && random.chance(0.5));
    const lower = random.pick([0, 0, 0, -2, 1]);
    const upper = lower + random.pick([0, 1, 3, 3, 5]);
    if (integer && type === 'integer') return { cost, lower, upper, integer };
    return {
      cost,
      integer,
      lower: random.chance(open / 3) ? -Infinity : lower,
      upper: random.chance(open) ? Infinity : upper,
    };
  };
  const row = (width) => {
    const density = random.pick([0.3, 0.7]);
    const entries = range(width).map(() => (random.chance(density) ? random.integer(-3, 4) : 0));
    const [low, high] = [random.integer(-8, 3), random.integer(3, 12)];
    const [lower, upper] = random.pick([
      [low, Infinity],
      [low, Infinity],
      [-Infinity, high],
      [-Infinity, high],
      [low, high],
      [high - 3, high - 3],
    ]);
    return { entries, lower, upper };
  };
  const links = random.integer(1, 4);
  const first = {
    columns: range(links).map(() => column(firstType)),
    rows: range(random.below(2)).map(() => row(links)),
  };
  const columns = range(random.integer(1, 4)).map(() => column(secondType));
  const rows = range(random.integer(1, 4)).map(() => row(links + columns.length));
  const varies = { sides: true, costs: random.chance(0.3), entries: random.chance(0.3), bounds: random.chance(0.3) };
  const shift = (what) => (varies[what] && random.chance(0.4) ? random.integer(-1, 1) : 0);
  const scenarios = range(random.integer(1, 4)).map(() => ({
    weight: random.pick([0.1, 0.25, 0.5, 1]),
    columns: columns.map((each) => ({
      ...each,
      cost: each.cost + shift('costs'),
      upper: each.upper + Math.abs(shift('bounds')),
    })),
    rows: rows.map(({ entries, lower, upper }) => {
      const by = shift('sides');
      return {
        entries: entries.map((entry) => entry && entry + shift('entries')),
        lower: lower + by,
        upper: upper + by,
      };
    }),
  }));
  return { offset: random.integer(-50, 50), first, scenarios };
}

function addStage(builder, { columns, rows, weight = 1 }, links, tags) {
  const own = columns.map(({ cost, lower, upper, integer }) =>
    builder[integer ? 'integer' : 'continuous']({ cost: weight * cost, lower, upper, tags }),
  );
  const all = [...links, ...own];
  for (const { entries, lower, upper } of rows)
    builder.between(
      lower,
      entries.map((entry, at) => [entry, all[at]]),
      upper,
    );
  return own;
}

export function extensiveForm({ offset, first, scenarios }) {
  const builder = new ModelBuilder();
  builder.offset = offset;
  const links = addStage(builder, first, []);
  for (const [scenario, stage] of scenarios.entries()) addStage(builder, stage, links, { scenario });
  return builder.build();
}

/** The cost of values for a model's columns, or Infinity if they break it. */
export function costIn(model, values) {
  const within = (value, lower, upper) => value >= lower - 1e-6 && value <= upper + 1e-6;
  const { starts, indices, values: entries } = model.rows;
  const activity = (row) =>
    sum(
      range(starts[row + 1] - starts[row]).map((at) => entries[starts[row] + at] * values[indices[starts[row] + at]]),
    );
  const holds =
    values.every(
      (value, at) =>
        within(value, model.lower[at], model.upper[at]) &&
        (!model.integer[at] || Math.abs(value - Math.round(value)) < 1e-6),
    ) && model.rowLower.every((lower, row) => within(activity(row), lower, model.rowUpper[row]));
  return holds ? model.offset + sum(values.map((value, at) => value * model.cost[at])) : Infinity;
}

/** The program as one family, in which every number varies that differs between its scenarios. */
export function asScenarios(program) {
  const master = extensiveForm({ ...program, scenarios: [] });
  const links = program.first.columns.map(() => ({ cost: 0, lower: 0, upper: 0 }));
  const width = links.length + program.scenarios[0].columns.length;
  const models = program.scenarios.map(({ columns, rows }) => {
    const model = extensiveForm({ offset: 0, first: { columns: [...links, ...columns], rows }, scenarios: [] });
    const isEntry = (row, column) => program.scenarios.some((scenario) => scenario.rows[row].entries[column] !== 0);
    const kept = rows.map((_, row) => range(width).filter((column) => isEntry(row, column)));
    const entry = Float64Array.from(kept.flatMap((own, row) => own.map((column) => rows[row].entries[column])));
    const starts = Int32Array.from(range(rows.length + 1), (row) => kept.slice(0, row).flat().length);
    return { ...model, entry, rows: { starts, indices: Int32Array.from(kept.flat()), values: entry } };
  });
  const varying = ['rowLower', 'rowUpper', 'lower', 'upper', 'cost', 'entry'].flatMap((field) =>
    range(models[0][field].length)
      .filter((index) => models.some((model) => model[field][index] !== models[0][field][index]))
      .map((index) => ({ field, index })),
  );
  const member = (scenario, data) => {
    data.set(varying.map(({ field, index }) => models[scenario][field][index]));
    return program.scenarios[scenario].weight;
  };
  const family = {
    model: models[0],
    links: Int32Array.from(range(links.length)),
    count: models.length,
    varying,
    member,
  };
  const decomposition = { master, families: [family], firstStageOnly: true, decode: (values) => [...values] };
  return { decomposition: () => decomposition, cost: (plan, recourse) => costIn(master, plan) + recourse };
}

export function asPartition(model, inMaster) {
  return {
    decomposition: once(() => partition({ model, decode: (values) => [...values] }, inMaster)),
    cost: (plan) => costIn(model, plan),
  };
}

/** The optimum of a program whose columns are all bounded integers, without a solver. */
export function enumerate({ offset, first, scenarios }) {
  const least = ({ columns, rows }, before, costOfRest) => {
    const extend = (values, cost) => {
      const next = columns[values.length - before.length];
      if (next)
        return Math.min(
          ...range(next.upper - next.lower + 1).map((step) =>
            extend([...values, next.lower + step], cost + next.cost * (next.lower + step)),
          ),
        );
      const activities = rows.map(({ entries }) => sum(entries.map((entry, at) => entry * values[at])));
      return rows.every(({ lower, upper }, row) => activities[row] >= lower && activities[row] <= upper)
        ? cost + costOfRest(values)
        : Infinity;
    };
    return extend(before, 0);
  };
  return (
    offset +
    least(first, [], (values) => sum(scenarios.map((scenario) => scenario.weight * least(scenario, values, () => 0))))
  );
}
