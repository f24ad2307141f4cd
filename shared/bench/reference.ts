import { groupBy } from '../support/arrays.ts';
import { listed } from '../support/words.ts';
import { withoutEnding } from './instances.ts';
import type { Reference } from './record.ts';
import type { ReferenceRow } from './suite.ts';
import type { Outcome } from './view.ts';

/** Published values are rounded, and were proven only to within a solver's default gap. */
const referenceTolerance = 2e-4;

const namesShown = 5;
const referenceKinds = ['optimal', 'best-known', 'lower-bound'];

/**
 * Finds each instance's rows by its name, or else by its name without the ending, so that a converted file keeps its
 * value. Rows that should have been of use and are not get a note.
 */
export function matchReferences(
  rows: ReferenceRow[],
  instances: string[],
): { references: Reference[]; notes: string[] } {
  const byFile = groupBy(rows, ({ file }) => file);
  const byStem = groupBy(rows, ({ file }) => withoutEnding(file));
  const matches = instances.map((instance) => {
    const base = instance.slice(instance.lastIndexOf('/') + 1);
    return byFile.get(instance) ?? byStem.get(withoutEnding(instance)) ?? byFile.get(base) ?? [];
  });
  const notes: string[] = [];
  const references = matches.map((found, index) => {
    const [optimal, bestKnown, bound] = referenceKinds.map((wanted) => {
      const values = new Set(found.filter(({ kind }) => kind === wanted).map(({ value }) => value));
      if (values.size > 1)
        notes.push(`${instances[index]} has ${values.size} different ${wanted} values, so none is used.`);
      return values.size === 1 ? [...values][0] : undefined;
    });
    return { value: optimal ?? bestKnown, isOptimal: optimal !== undefined, bound };
  });

  const matched = new Set(matches.flat());
  const filesOf = (some: ReferenceRow[]): string => listed([...new Set(some.map(({ file }) => file))], namesShown);
  for (const [kind, own] of groupBy(matched, ({ kind }) => kind)) {
    if (!referenceKinds.includes(kind))
      notes.push(
        `The reference of ${filesOf(own)} is not used: its kind "${kind}" is none of ${referenceKinds.join(', ')}.`,
      );
  }
  // One file of references often serves many suites, so a spare row is suspect only beside an instance without one.
  const lacking = instances.filter((_, index) => matches[index].length === 0);
  const spare = rows.filter((row) => !matched.has(row));
  if (lacking.length > 0 && spare.length > 0)
    notes.push(
      `No reference row names ${listed(lacking, namesShown)}, and those of ${filesOf(spare)} match no instance.`,
    );
  return { references, notes };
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
