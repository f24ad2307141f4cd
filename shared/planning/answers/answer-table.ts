import type { Row } from '../../tables/schema.ts';

/** What follows from a plan, for people to read. Unlike the plan's own tables, it is never read back. */
export interface AnswerTable {
  title: string;
  /** How to read it, in a sentence. For a table without rows, what that means. */
  about: string;
  columns: string[];
  rows: Row[];
}

/** By the name of the sheet or CSV file, which no table of the plan may have. */
export type Answers = Record<string, AnswerTable>;
