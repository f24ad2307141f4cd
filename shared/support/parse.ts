import type { z } from 'zod';
import { type Fault, InputError } from './errors.ts';

type Issue = z.core.$ZodIssue;

/** A value of the wrong type was not meant for this branch of a union at all. */
function distance(issues: Issue[]): number {
  const weight = (issue: Issue): number => {
    if (issue.code === 'unrecognized_keys') return issue.keys.length;
    return issue.code === 'invalid_type' && issue.path.length === 0 ? Infinity : 1;
  };
  return issues.reduce((total, issue) => total + weight(issue), 0);
}

/** Zod's issues as faults. Where no branch of a union fits, those of the nearest are given. */
export function faultsOf(issues: Issue[], what = '', within: PropertyKey[] = []): Fault[] {
  return issues.flatMap((issue) => {
    const path = [...within, ...issue.path];
    const branches = issue.code === 'invalid_union' ? issue.errors.filter((own) => distance(own) < Infinity) : [];
    const [nearest] = branches.sort((one, other) => distance(one) - distance(other));
    if (nearest) return faultsOf(nearest, what, path);
    const message = issue.message.replace('Invalid input: ', '').replace(', received NaN', '');
    return [{ place: `${what} ${path.join('.')}`.trim() || undefined, message }];
  });
}

/** Checks a user's value. `what` goes before the place of each fault. */
export function parseWith<Value>(schema: z.ZodType<Value>, raw: unknown, what?: string): Value {
  const parsed = schema.safeParse(raw);
  if (parsed.success) return parsed.data;
  throw new InputError(faultsOf(parsed.error.issues, what));
}
