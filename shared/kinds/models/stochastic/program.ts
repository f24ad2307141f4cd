import type { Datum, Family } from '../../../methods/benders/index.ts';
import type { Model } from '../../../model/model.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { groupBy } from '../../../support/arrays.ts';
import { indexBy } from '../../../tables/schema.ts';
import { type MipData, modelOf } from '../mip/index.ts';
import type { Block } from './distribution.ts';
import { changesByOutcome, outcomeKey } from './outcomes.ts';
import type { Change, Outcome, StochasticData } from './schema.ts';

/** The tables by position. Its models minimise. */
export interface Program {
  /** Without the costs that are random, which `template` bears. */
  firstTables: Omit<MipData, 'blocks'>;
  firstStage: Model;
  /** The second stage, after the first-stage variables that it depends on. */
  template: Pick<Family, 'model' | 'links' | 'varying'>;
  blocks: Block[];
}

export function programOf(data: StochasticData): Program {
  const randomCosts = new Set(data.changes.filter(({ what }) => what === 'cost').map(({ variable }) => variable));
  const isConstantRandom = data.changes.some(({ what }) => what === 'constant');
  const first = data.variables.filter(({ stage }) => stage === 1);
  const firstTables = {
    sense: data.sense,
    constant: isConstantRandom ? 0 : data.constant,
    variables: first.map((row) => (randomCosts.has(row.variable) ? { ...row, cost: 0 } : row)),
    ...rowsOfStage(data, 1),
  };

  const later = rowsOfStage(data, 2);
  const used = new Set([...later.coefficients, ...data.changes].map(({ variable }) => variable));
  const linked = first.filter(({ variable }) => used.has(variable));
  const secondTables = {
    sense: data.sense,
    constant: isConstantRandom ? data.constant : 0,
    variables: [
      ...linked.map((row) => (randomCosts.has(row.variable) ? row : { ...row, cost: 0 })),
      ...data.variables.filter(({ stage }) => stage === 2),
    ],
    ...later,
  };
  const firstColumn = indexBy(first, 'variable');
  const links = Int32Array.from(linked, ({ variable }) => firstColumn(variable));
  const { model, varying, blocks } = randomModel(secondTables, data.outcomes, changesByOutcome(data));
  return { firstTables, firstStage: modelOf(firstTables), template: { model, links, varying }, blocks };
}

export function rowsOfStage(data: StochasticData, stage: number): Pick<MipData, 'constraints' | 'coefficients'> {
  const constraints = data.constraints.filter((row) => row.stage === stage);
  const names = new Set(constraints.map(({ constraint }) => constraint));
  const coefficients = data.coefficients.filter(
    ({ constraint, coefficient }) => names.has(constraint) && coefficient !== 0,
  );
  return { constraints, coefficients };
}

/** One number of a stage, and what an outcome makes of it. */
interface Setting extends Datum {
  value: number;
}

/** A stage's model, and what each block does to it. `changesOf` has that stage's changes by `outcomeKey`. */
export function randomModel(
  tables: Omit<MipData, 'blocks'>,
  outcomes: Outcome[],
  changesOf: Map<string, Change[]>,
): { model: Model; varying: Datum[]; blocks: Block[] } {
  const [rowOf, columnOf] = [indexBy(tables.constraints, 'constraint'), indexBy(tables.variables, 'variable')];
  const { model, entryOf } = withRandomEntries(tables, [...changesOf.values()].flat(), rowOf, columnOf);
  const sign = tables.sense === 'maximise' ? -1 : 1;

  function settingsOf({ what, variable = '', constraint = '', value }: Change): Setting[] {
    const [row, column] = [rowOf(constraint), columnOf(variable)];
    if (what === 'coefficient') return [{ field: 'entry', index: entryOf(row, column), value: value ?? 0 }];
    if (what === 'cost') return [{ field: 'cost', index: column, value: sign * (value ?? 0) }];
    if (what === 'constant') return [{ field: 'offset', index: 0, value: sign * (value ?? 0) }];
    let [least, most] = [value ?? -Infinity, value ?? Infinity];
    if (tables.variables[column]?.type === 'binary') [least, most] = [Math.max(0, least), Math.min(1, most)];
    if (model.integer[column])
      [least, most] = [Math.ceil(least - tolerance.rounding), Math.floor(most + tolerance.rounding)];
    const index = constraint ? row : column;
    const lower: Setting = { field: constraint ? 'rowLower' : 'lower', index, value: least };
    const upper: Setting = { field: constraint ? 'rowUpper' : 'upper', index, value: most };
    return { lower: [lower], upper: [upper], fixed: [lower, upper] }[what];
  }

  const usual = { ...model, entry: model.rows.values, offset: [model.offset] };
  const varying: Datum[] = [];
  const blocks = [...groupBy(outcomes, ({ block }) => block).values()].map((listed): Block => {
    const possible = listed.filter(({ probability }) => probability > 0);
    const settings = possible.map(
      ({ block, outcome }) => changesOf.get(outcomeKey(block, outcome))?.flatMap(settingsOf) ?? [],
    );
    const own = new Map(settings.flat().map(({ field, index }) => [field + index, { field, index }]));
    const places = new Map([...own.keys()].map((key, place) => [key, place]));
    const unchanged = [...own.values()].map(({ field, index }) => usual[field][index]);
    const values = new Float64Array(possible.length * own.size);
    settings.forEach((ofOutcome, outcome) => {
      const start = outcome * own.size;
      values.set(unchanged, start);
      for (const { field, index, value } of ofOutcome) values[start + (places.get(field + index) ?? 0)] = value;
    });
    const slots = Int32Array.from(own.values(), (datum) => varying.push(datum) - 1);
    return { probabilities: possible.map(({ probability }) => probability), slots, values };
  });
  return { model, varying, blocks };
}

/** The model, with a stored zero wherever only an outcome has a coefficient. */
function withRandomEntries(
  tables: Omit<MipData, 'blocks'>,
  changes: Change[],
  rowOf: (name: string) => number,
  columnOf: (name: string) => number,
): { model: Model; entryOf(row: number, column: number): number } {
  const { coefficients } = tables;
  const listed = new Set(coefficients.map(({ constraint, variable }) => `${constraint}\0${variable}`));
  const added: MipData['coefficients'] = [];
  for (const { what, constraint = '', variable = '' } of changes) {
    if (what !== 'coefficient' || listed.has(`${constraint}\0${variable}`)) continue;
    listed.add(`${constraint}\0${variable}`);
    added.push({ constraint, variable, coefficient: 1 });
  }
  const model = modelOf({ ...tables, coefficients: [...coefficients, ...added] });
  const entryOf = (row: number, column: number): number => model.rows.indices.indexOf(column, model.rows.starts[row]);
  for (const { constraint, variable } of added) model.rows.values[entryOf(rowOf(constraint), columnOf(variable))] = 0;
  return { model, entryOf };
}
