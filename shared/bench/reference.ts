import { groupBy } from '../support/arrays.ts';
import { withoutEnding } from './instances.ts';
import type { Reference } from './record.ts';
import type { ReferenceRow } from './suite.ts';
import type { Outcome } from './view.ts';

/** Published values are rounded, and were proven only to within a solver's default gap. */
const referenceTolerance = 2e-4;

/**
 * Finds an instance's rows by its name, or else by its name without the ending, so that a converted file keeps its
 * value. Rows that disagree give no value, and a note.
 */
export function referenceFinder(rows: ReferenceRow[], notes: string[]): (instance: string) => Reference {
  const byFile = groupBy(rows, ({ file }) => file);
  const byStem = groupBy(rows, ({ file }) => withoutEnding(file));
  return (instance) => {
    const base = instance.slice(instance.lastIndexOf('/') + 1);
    const found = byFile.get(instance) ?? byStem.get(withoutEnding(instance)) ?? byFile.get(base) ?? [];
    const [optimal, bestKnown, bound] = ['optimal', 'best-known', 'lower-bound'].map((wanted) => {
      const values = new Set(found.filter(({ kind }) => kind === wanted).map(({ value }) => value));
      if (values.size > 1) notes.push(`${instance} has ${values.size} different ${wanted} values, so none is used.`);
      return values.size === 1 ? [...values][0] : undefined;
    });
    return { value: optimal ?? bestKnown, isOptimal: optimal !== undefined, bound };
  };
}

/** By how much `value` is worse than `reference`, as a fraction. */
export function excessOver(reference: number, value: number, maximise = false): number {
  return (maximise ? reference - value : value - reference) / Math.max(1, Math.abs(reference));
}

/** Says how a result contradicts what is known. One of the two is then wrong. */
export function contradiction({ value, isOptimal, bound: limit }: Reference, outcome: Outcome): string | undefined {
  const { status, objective, bound, maximise } = outcome;
  if (value !== undefined && status === 'infeasible') return `called infeasible, but a plan of ${value} is known`;
  if (value !== undefined && bound !== null && excessOver(value, bound, maximise) > referenceTolerance / 4) {
    return `the bound ${bound} cuts off the known ${value}`;
  }
  // A "lower-bound" of a maximisation limits no plan.
  const best = isOptimal ? value : maximise ? undefined : limit;
  if (best === undefined) return undefined;
  if (status === 'unbounded') return `called unbounded, but no plan beats ${best}`;
  const beats = objective !== null && excessOver(best, objective, maximise) < -referenceTolerance;
  return beats ? `${objective} beats the proven ${best}` : undefined;
}
