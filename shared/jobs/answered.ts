import { answersOf } from '../planning/answers/answers.ts';
import type { Result } from './record.ts';
import type { DeskServices } from './services.ts';
import { fetchInstance, openInstance } from './stored-instance.ts';

/** A result carries its answer tables, so that its workbook and comparisons need no instance. */
export async function withAnswers(result: Result, { store, catalogue }: DeskServices): Promise<Result> {
  if (!result.plan || !catalogue.names.includes(result.kind)) return result;
  const kind = await catalogue.named(result.kind);
  // A user's own model may be huge, and its plan is all that there is to say.
  const bytes = kind.solutions ? undefined : await fetchInstance(store, result.job);
  if (!bytes) return result;
  try {
    const answers = answersOf(kind, await openInstance(catalogue, result.job, bytes), result.plan);
    return Object.keys(answers).length > 0 ? { ...result, answers } : result;
  } catch (error) {
    // The plan stands, whatever becomes of the tables about it.
    const cause = error instanceof Error ? error.message : String(error);
    return { ...result, notes: [...result.notes, `The tables that follow from the plan could not be made: ${cause}`] };
  }
}
