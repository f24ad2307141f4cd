import { doubtIn, narrowComfort, scalingFor } from '../../../model/conditioning.ts';
import { magnitudesOf, type Scaling } from '../../../model/scaling.ts';
import type { Rescaled } from '../../../planning/kind.ts';
import { indexBy } from '../../../tables/schema.ts';
import { arraysOf, describe, infiniteFrom, modelOf, unitsFor } from '../mip/index.ts';
import type { StochasticData } from './schema.ts';

/** Scales the tables by one scenario's magnitudes. Nothing is tightened, since that would not hold in the others. */
export function rescale(data: StochasticData): Rescaled<StochasticData> {
  const sample = someScenario(data);
  const [arrays, model] = [arraysOf(sample), modelOf(sample)];
  const magnitudes = magnitudesOf(model);
  const scaling = scalingFor(model, magnitudes, narrowComfort);
  // Without integers, each cut and each plan is checked against its own scenario's rows.
  const doubt = model.integer.includes(1) ? doubtIn(model, magnitudes) : undefined;
  return {
    data: scaling ? scaledTables(data, scaling) : data,
    units: scaling && unitsFor(arrays.variables, scaling),
    doubt: doubt && describe(doubt, arrays),
  };
}

/** A core often has 0 where the scenarios have their numbers, so each random number takes one of its outcomes. */
function someScenario({
  sense,
  constant,
  changes,
  ...core
}: StochasticData): Pick<StochasticData, 'sense' | 'constant' | 'variables' | 'constraints' | 'coefficients'> {
  const variables = new Map(core.variables.map((row) => [row.variable, { ...row }]));
  const constraints = new Map(core.constraints.map((row) => [row.constraint, { ...row }]));
  const coefficients = new Map(core.coefficients.map((row) => [`${row.constraint}\0${row.variable}`, row]));
  for (const { what, variable = '', constraint = '', value } of changes) {
    if (!value || what === 'constant') continue;
    if (what === 'coefficient')
      coefficients.set(`${constraint}\0${variable}`, { constraint, variable, coefficient: value });
    else {
      const row = constraints.get(constraint) ?? variables.get(variable) ?? {};
      Object.assign(row, what === 'fixed' ? { lower: value, upper: value } : { [what]: value });
    }
  }
  return {
    sense,
    constant,
    variables: [...variables.values()],
    constraints: [...constraints.values()],
    coefficients: [...coefficients.values()],
  };
}

function scaledTables(data: StochasticData, { columns, rows, cost }: Scaling): StochasticData {
  const [rowOf, columnOf] = [indexBy(data.constraints, 'constraint'), indexBy(data.variables, 'variable')];
  const times = (value: number | undefined, factor: number): number | undefined =>
    value === undefined || Math.abs(value) >= infiniteFrom ? value : value * factor;
  return {
    ...data,
    constant: data.constant * cost,
    variables: data.variables.map((row, column) => ({
      ...row,
      cost: times(row.cost, cost * columns[column]),
      lower: times(row.lower, 1 / columns[column]),
      upper: times(row.upper, 1 / columns[column]),
    })),
    constraints: data.constraints.map((row, place) => ({
      ...row,
      lower: times(row.lower, rows[place]),
      upper: times(row.upper, rows[place]),
    })),
    coefficients: data.coefficients.map((row) => ({
      ...row,
      coefficient: row.coefficient * rows[rowOf(row.constraint)] * columns[columnOf(row.variable)],
    })),
    changes: data.changes.map((change) => {
      const [row, column] = [rows[rowOf(change.constraint ?? '')], columns[columnOf(change.variable ?? '')]];
      const factors: Record<string, number> = { coefficient: row * column, cost: cost * column, constant: cost };
      return { ...change, value: times(change.value, factors[change.what] ?? row ?? 1 / column) };
    }),
  };
}
