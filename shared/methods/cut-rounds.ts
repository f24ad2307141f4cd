import { activityOf, type Inequality, withColumnsOf, withInequalities } from '../model/extend.ts';
import { type Model, relaxed, type SparseVector, tagOf, untagged } from '../model/model.ts';
import { ScaledSolver } from '../model/scaled-solver.ts';
import type { Basis, Outcome } from '../model/solver.ts';
import { nonZeros, scatter } from '../model/sparse.ts';
import { submodel } from '../model/submodel.ts';
import * as tolerance from '../model/tolerances.ts';
import { range } from '../support/arrays.ts';
import { now } from '../support/time.ts';
import type { Context, Task } from './method.ts';
import { formulationOf } from './problem.ts';

/** From this many rows on, the interior-point method solves the first LP sooner than the simplex. */
const manyRows = 3000;
/** A cut leaves the LP once it has been slack for so many rounds. */
const longestIdle = 3;
/** The rounds have tailed off when this many of them close less than `leastProgress` of the gap. */
const patience = 3;
const leastProgress = 0.01;
/** Stands in for the gap while there is no plan, or only a poor one. */
const widestGap = 0.2;

export interface Separation {
  formulation?: string;
  family: string;
  parts: number[];
  point: SparseVector;
}

export const separate: Task<Separation, Inequality[]> = {
  name: 'separate',
  run({ formulation, family, parts, point }, context) {
    const { model, separators = {} } = formulationOf(context.problem, formulation);
    const values = scatter(model, point);
    return parts.flatMap((part) => separators[family].separate(values, part, () => context.secondsLeft() <= 0));
  },
};

/** Where the rounds have got to. */
export interface Root {
  cuts: Inequality[];
  /** Of the last LP, which may have lacked the last of the cuts. */
  basis?: Basis;
  /** One for each LP so far. */
  bounds: number[];
}

export interface Rounds extends Root {
  formulation?: string;
  /** A family is tried only once those before it find nothing. */
  families: string[];
  /** No round starts after this. */
  seconds: number;
  /** Once separating a point takes longer than this and than its LP, the next point is handed back for other workers. */
  longestSeparation: number;
  /** Whether to go on while any cut is left, however little it gains. */
  isThorough: boolean;
}

export interface RoundsResult extends Root {
  isOver: boolean;
  added: number;
  /** Handed back to be separated. */
  point?: SparseVector;
}

/** Solves the LP and separates it by turns, on one worker, so that the LP stays warm and holds up nobody else. */
export const cutRounds: Task<Rounds, RoundsResult> = {
  name: 'cut-rounds',
  run(rounds, context) {
    const end = now() + rounds.seconds;
    const lp = new CutLp(formulationOf(context.problem, rounds.formulation).model, rounds);
    const bounds = [...rounds.bounds];
    let [added, separating] = [0, 0];
    const result = (isOver: boolean, point?: SparseVector): RoundsResult => ({
      ...lp.state(),
      bounds,
      added,
      isOver,
      point,
    });
    try {
      for (;;) {
        const started = now();
        const { values, bound } = lp.solve(context.secondsLeft());
        const solved = now();
        context.prove(bound);
        if (!values) return result(context.secondsLeft() > 0);
        // Only after a gain, or the same cuts could come and go for ever.
        if (bound > (bounds.at(-1) ?? Infinity) + tolerance.improvement * Math.abs(bound)) lp.dropIdleCuts(values);
        bounds.push(bound);
        if (isClosed(bound, context) || (!rounds.isThorough && hasTailedOff(bounds, context))) return result(true);
        const point = nonZeros(values);
        if (rounds.longestSeparation === 0 || separating > rounds.longestSeparation + (solved - started))
          return result(false, point);
        const found = firstFound(rounds, point, context);
        separating = now() - solved;
        lp.add(found);
        added += found.length;
        if (found.length === 0 || now() > end) return result(found.length === 0);
      }
    } finally {
      lp.dispose();
    }
  },
};

function firstFound({ formulation, families }: Rounds, point: SparseVector, context: Context): Inequality[] {
  const { separators = {} } = formulationOf(context.problem, formulation);
  for (const family of families) {
    const found = separate.run({ formulation, family, parts: range(separators[family].parts), point }, context);
    if (found.length > 0) return found;
  }
  return [];
}

function isClosed(bound: number, { best, gap }: Context): boolean {
  return best !== undefined && best.cost - bound <= gap * Math.abs(best.cost);
}

function hasTailedOff(bounds: number[], { best }: Context): boolean {
  const bound = bounds[bounds.length - 1];
  const gap = Math.min((best?.cost ?? Infinity) - bound, widestGap * Math.max(Math.abs(bound), bound - bounds[0]));
  return bound - (bounds.at(-1 - patience) ?? -Infinity) < leastProgress * gap;
}

/** A model's LP without its `integralOnly` rows, and the cuts after them. */
class CutLp {
  private readonly solver: ScaledSolver;
  private readonly ownRows: number;
  private cuts: { cut: Inequality; idle: number }[];
  private basis: Basis | undefined;

  constructor(
    private readonly model: Model,
    { cuts, basis }: Root,
  ) {
    const rows = range(model.rowLower.length).filter((row) => tagOf(model.rowTags, 'integralOnly', row) === untagged);
    const known = basis ? cuts.slice(0, basis.rowStatus.length - rows.length) : cuts;
    this.ownRows = rows.length;
    this.solver = new ScaledSolver(relaxed(withInequalities(submodel(model, range(model.cost.length), rows), known)));
    this.cuts = known.map((cut) => ({ cut, idle: 0 }));
    this.basis = basis;
    if (basis) this.solver.setBasis(basis);
    this.add(cuts.slice(known.length));
  }

  solve(seconds: number): Outcome {
    this.solver.configure({ solver: !this.basis && this.ownRows >= manyRows ? 'ipm' : 'simplex' });
    const outcome = this.solver.solve({ seconds });
    if (outcome.values?.length) this.basis = this.solver.basis();
    return outcome;
  }

  add(cuts: Inequality[]): void {
    if (cuts.length === 0) return;
    const builder = withColumnsOf(this.model);
    for (const cut of cuts) {
      builder.atLeast(cut.terms, cut.least);
      this.cuts.push({ cut, idle: 0 });
    }
    const { rowLower, rowUpper, rows } = builder.build();
    this.solver.addRows(rowLower, rowUpper, rows);
  }

  dropIdleCuts(values: Float64Array): void {
    for (const held of this.cuts) {
      const { terms, least } = held.cut;
      const isSlack = activityOf(terms, values) - least > tolerance.violation * Math.max(1, Math.abs(least));
      held.idle = isSlack ? held.idle + 1 : 0;
    }
    const gone = new Set(this.cuts.flatMap(({ idle }, place) => (idle >= longestIdle ? [this.ownRows + place] : [])));
    this.solver.deleteRows([...gone]);
    this.basis &&= { ...this.basis, rowStatus: this.basis.rowStatus.filter((_, row) => !gone.has(row)) };
    this.cuts = this.cuts.filter(({ idle }) => idle < longestIdle);
  }

  state(): Pick<Root, 'cuts' | 'basis'> {
    return { cuts: this.cuts.map(({ cut }) => cut), basis: this.basis };
  }

  dispose(): void {
    this.solver.dispose();
  }
}
