import type { Units } from '../../../methods/problem.ts';
import { conditioned, type Doubt, narrowComfort } from '../../../model/conditioning.ts';
import type { Model } from '../../../model/model.ts';
import type { Scaling } from '../../../model/scaling.ts';
import type { Rescaled } from '../../../planning/kind.ts';
import type { Names } from '../../../tables/names.ts';
import { arraysOf, type MipArrays, packedData, smallTablesOf } from './arrays.ts';
import { modelOf } from './model.ts';
import type { MipData, MipPlan } from './schema.ts';

const readyModels = new WeakMap<MipData, Model>();

/** The model that `rescale` has made for this data, or else that of its tables. */
export function modelFor(data: MipData): Model {
  return readyModels.get(data) ?? modelOf(data);
}

/** Methods get the model tightened and scaled. The evaluator gets the user's own rows, only scaled. */
export function rescale(data: MipData): Rescaled<MipData> {
  const [arrays, own] = [arraysOf(data), modelOf(data)];
  const { model, scaling, doubt } = conditioned(own, narrowComfort);
  const rest = { ...smallTablesOf(data), constant: data.constant * (scaling?.cost ?? 1) };
  const ready = packedData(rest, scaling ? scaledArrays(arrays, scaling) : arrays);
  readyModels.set(ready, model);
  const open = model.implications?.at(0);
  return {
    data: ready,
    units: model === own ? undefined : unitsFor(arrays.variables, scaling),
    doubt: open
      ? `nothing bounds the variables of "${model.rowNames?.[open.row] ?? 'an indicator'}"`
      : doubt && describe(doubt, arrays),
  };
}

export function describe({ row, column }: Doubt, { variables, constraints }: MipArrays): string {
  const name = (names: Names, position: number): string =>
    position < names.length ? `"${names.at(position)}"` : 'one that Lotfan added';
  const place = row === undefined ? 'the objective' : `constraint ${name(constraints, row)}`;
  return `in ${place}, the coefficient of ${name(variables, column)} is far from the others in size`;
}

export function unitsFor(variables: Names, scaling: Scaling | undefined): Units<MipPlan> {
  const times =
    (power: number) =>
    ({ values }: MipPlan): MipPlan => ({
      values: values.map(({ variable, value }) => ({
        variable,
        value: value * (scaling?.columns[variables.indexOf(variable)] ?? 1) ** power,
      })),
    });
  return { cost: 1 / (scaling?.cost ?? 1), toUser: times(1), fromUser: times(-1) };
}

function scaledArrays(arrays: MipArrays, { columns, rows, cost }: Scaling): MipArrays {
  const { entryRows, entryColumns } = arrays;
  return {
    ...arrays,
    cost: arrays.cost.map((value, column) => value * cost * columns[column]),
    lower: arrays.lower.map((value, column) => value / columns[column]),
    upper: arrays.upper.map((value, column) => value / columns[column]),
    rowLower: arrays.rowLower.map((value, row) => value * rows[row]),
    rowUpper: arrays.rowUpper.map((value, row) => value * rows[row]),
    entryValues: arrays.entryValues.map(
      (value, entry) => value * rows[entryRows[entry]] * columns[entryColumns[entry]],
    ),
  };
}
