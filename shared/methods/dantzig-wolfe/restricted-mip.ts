import { ModelBuilder, type Term } from '../../model/builder.ts';
import { solveModel } from '../../model/solve.ts';
import { lineOf } from '../../model/sparse.ts';
import * as tolerance from '../../model/tolerances.ts';
import { groupBy } from '../../support/arrays.ts';
import type { Search } from './branch-and-price.ts';
import type { Column } from './pool.ts';

/** Looks for a plan among the given columns alone. It proves nothing. */
export function solveRestrictedMip(search: Search, columns: Column[], seconds: number): void {
  const { linking, entries, blocks, masterVariables } = search.generation.reformulation;
  const builder = new ModelBuilder();
  builder.offset = linking.offset;
  const rows = Array.from(linking.rowLower, (): Term[] => []);
  const enter = (variable: number, { indices, values }: Column['entries']): number => {
    for (const [entry, row] of indices.entries()) rows[row].push([values[entry], variable]);
    return variable;
  };
  for (const column of masterVariables) {
    const variable = { cost: linking.cost[column], lower: linking.lower[column], upper: linking.upper[column] };
    enter(linking.integer[column] ? builder.integer(variable) : builder.continuous(variable), lineOf(entries, column));
  }

  const byBlock = groupBy(columns, ({ block }) => block);
  const weights = blocks.flatMap(({ model, count }, block) => {
    const own = byBlock.get(block) ?? [];
    // Where a block has continuous variables, its columns may mix as long as its integers come out whole.
    const mixes = count === 1 && (model.integer.includes(0) || own.some(({ isRay }) => isRay));
    const integers = new Map<number, Term[]>();
    const uses = own.map((column) => {
      const { cost, isRay, point } = column;
      const variable = enter(mixes || isRay ? builder.continuous({ cost }) : builder.integer({ cost }), column.entries);
      for (const [entry, index] of point.indices.entries()) {
        if (!mixes || !model.integer[index]) continue;
        if (!integers.has(index)) {
          integers.set(index, [[-1, builder.integer({ lower: model.lower[index], upper: model.upper[index] })]]);
        }
        integers.get(index)?.push([point.values[entry], variable]);
      }
      return { column, variable };
    });
    for (const terms of integers.values()) builder.equal(terms, 0);
    const points = uses.filter(({ column }) => !column.isRay).map(({ variable }): Term => [1, variable]);
    builder.equal(points, count);
    return uses;
  });
  for (const [row, terms] of rows.entries()) builder.between(linking.rowLower[row], terms, linking.rowUpper[row]);

  const { context, cutoff } = search;
  const limits = { seconds: Math.min(seconds, context.secondsLeft()), gap: context.gap, cutoff };
  const { values } = solveModel(builder.build(), { ...limits, onBound: () => context.secondsLeft() <= 0 });
  if (!values) return;
  search.inspect({
    weights: weights
      .map(({ column, variable }) => ({ column, weight: values[variable] }))
      .filter(({ weight }) => weight > tolerance.zero),
    masterValues: values.slice(0, masterVariables.length),
  });
}
