import { gather, integerColumns, relaxed } from '../../model/model.ts';
import { solveModel } from '../../model/solve.ts';
import { nonZeros } from '../../model/sparse.ts';
import type { Run } from '../method.ts';
import { solveSubproblem } from '../subproblem.ts';
import type { Column, Pool } from './pool.ts';
import type { Reformulation } from './reformulation.ts';

/** Of the time, the most for the whole model. Hao et al. (2022) give it a tenth. */
const mipShare = 0.1;

/** Solves the whole model to within `gap`, and makes a column of each block's part of the best plan. */
export async function columnsFromMip(
  run: Run,
  { decomposition, blocks }: Reformulation,
  pool: Pool,
  gap: number,
): Promise<Column[]> {
  if (!('formulation' in decomposition)) return [];
  const { model, encode } = decomposition.formulation;
  await run.call(solveSubproblem, () => ({ gap, start: 'dive' as const, seconds: mipShare * run.budgetLeft() }));
  const whole = run.best && encode?.(run.best.plan);
  if (!whole) return [];
  // An encoded plan has only its integers right.
  const [lower, upper] = [model.lower.slice(), model.upper.slice()];
  for (const column of integerColumns(model)) lower[column] = upper[column] = whole[column];
  const { values } = solveModel({ ...relaxed(model), lower, upper }, { seconds: run.secondsLeft() });
  if (!values) return [];
  return blocks.flatMap(({ members }, block) =>
    members.map((columns) => pool.add({ block, point: nonZeros(gather(values, columns).values), isRay: false })),
  );
}
