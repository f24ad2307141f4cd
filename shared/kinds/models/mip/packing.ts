import { z } from 'zod';
import type { Packing } from '../../../planning/kind.ts';
import { InputError } from '../../../support/errors.ts';
import { type Arrays, damagedContainer, fromContainer, toContainer } from '../../../tables/container.ts';
import { largestNumber } from '../../../tables/fields.ts';
import { Names } from '../../../tables/names.ts';
import { arraysOf, type MipArrays, packedArraysOf, packedData, type SmallTables, smallTablesOf } from './arrays.ts';
import { repeatedEntry } from './model.ts';
import { type MipData, setFaults } from './schema.ts';

const [constraint, variable] = [z.string(), z.string()];
const factsSchema = z.strictObject({
  formatVersion: z.literal(1),
  kind: z.literal('mip'),
  sense: z.enum(['minimise', 'maximise']),
  constant: z.number(),
  blocks: z.array(z.strictObject({ constraint, block: z.string() })),
  indicators: z.array(z.strictObject({ constraint, variable, value: z.literal([0, 1]) })),
  sets: z.array(z.strictObject({ set: z.string(), type: z.literal([1, 2]), variable, weight: z.number() })),
  notes: z.array(z.strictObject({ note: z.string() })).optional(),
});

const [bytes, wholes, reals] = [Uint8Array, Int32Array, Float64Array].map((type) =>
  z.custom((array) => array instanceof type),
);
const arraysSchema = z.strictObject({
  ...{ variableBytes: bytes, variableStarts: wholes, constraintBytes: bytes, constraintStarts: wholes },
  ...{ integer: bytes, semicontinuous: bytes, period: wholes, cost: reals, lower: reals, upper: reals },
  ...{ rowLower: reals, rowUpper: reals, entryRows: wholes, entryColumns: wholes, entryValues: reals },
});

export const packing: Packing<MipData> = {
  isPacked: (data) => packedArraysOf(data) !== undefined,
  rowCount(data, table) {
    const { variables, constraints, entryValues: coefficients } = packedArraysOf(data) ?? {};
    return { variables, constraints, coefficients }[table]?.length;
  },
  toBytes(data) {
    const { variables, constraints, ...numbers } = arraysOf(data);
    const names = {
      variableBytes: variables.bytes,
      variableStarts: variables.starts,
      constraintBytes: constraints.bytes,
      constraintStarts: constraints.starts,
    };
    return toContainer(smallTablesOf(data), { ...numbers, ...names });
  },
  fromBytes(content, isOwn) {
    const container = fromContainer(content);
    const facts = factsSchema.safeParse(container.facts).data;
    if (!facts || !arraysSchema.safeParse(container.arrays).success) throw damagedContainer();
    const { variableBytes, variableStarts, constraintBytes, constraintStarts, ...numbers } = container.arrays;
    const namesOf = (text: Arrays[string], starts: Arrays[string]): Names =>
      new Names(text as Uint8Array, starts as Int32Array);
    const names = {
      variables: namesOf(variableBytes, variableStarts),
      constraints: namesOf(constraintBytes, constraintStarts),
    };
    const arrays = { ...numbers, ...names } as unknown as MipArrays;
    if (!isOwn && !isSound(arrays, facts)) throw new InputError('this packed model is not one that Lotfan wrote');
    return packedData(facts, arrays);
  },
};

/** All that a reader would have made sure of. */
function isSound(arrays: MipArrays, { blocks, indicators = [], sets = [] }: SmallTables): boolean {
  const { variables, constraints, integer, semicontinuous, period, cost, lower, upper, rowLower, rowUpper } = arrays;
  const { entryRows, entryColumns, entryValues } = arrays;
  const haveLength = (length: number, ...all: ArrayLike<number>[]): boolean =>
    all.every((each) => each.length === length);
  const areNames = (names: Names): boolean =>
    names.starts[0] === 0 &&
    names.starts[names.length] === names.bytes.length &&
    names.starts.every((start, position) => position === 0 || start > names.starts[position - 1]) &&
    cost.length > 0 &&
    names.starts.every((_, position) => position === names.length || names.indexOf(names.at(position)) === position);
  const areLimits = (least: Float64Array, most: Float64Array): boolean =>
    least.every((limit, line) => limit <= most[line] && limit < Infinity && most[line] > -Infinity);
  const isBinary = (column: number): boolean => integer[column] === 1 && lower[column] >= 0 && upper[column] <= 1;
  return (
    haveLength(variables.length, integer, semicontinuous, period, cost, lower, upper) &&
    haveLength(constraints.length, rowLower, rowUpper) &&
    haveLength(entryValues.length, entryRows, entryColumns) &&
    [variables, constraints].every(areNames) &&
    [integer, semicontinuous].every((flags) => flags.every((flag) => flag <= 1)) &&
    period.every((each) => each >= 0 && each <= 1_000_000) &&
    [cost, entryValues].every((numbers) => numbers.every((number) => Math.abs(number) <= largestNumber)) &&
    areLimits(lower, upper) &&
    areLimits(rowLower, rowUpper) &&
    entryRows.every((row) => row >= 0 && row < constraints.length) &&
    entryColumns.every((column) => column >= 0 && column < variables.length) &&
    repeatedEntry(arrays) === undefined &&
    [...blocks, ...indicators].every((each) => constraints.indexOf(each.constraint) >= 0) &&
    indicators.every((each) => isBinary(variables.indexOf(each.variable))) &&
    sets.every((each) => variables.indexOf(each.variable) >= 0) &&
    setFaults(sets).length === 0
  );
}
