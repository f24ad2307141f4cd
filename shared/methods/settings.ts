import { z } from 'zod';

/** Types of `--set` options, which come as text from the command line and as JSON from the API. */
export const setting = {
  text: (about: string) => z.string().describe(about),
  count: (about: string, least = 1) => z.coerce.number().int().min(least).describe(about),
  positive: (about: string) => z.coerce.number().positive().describe(about),
  fraction: (about: string) => z.coerce.number().min(0).lt(1).describe(about),
  flag: (about: string) => z.union([z.boolean(), z.stringbool()], 'expected true or false').describe(about),
  choice: <const Names extends readonly string[]>(about: string, names: Names) => z.enum(names).describe(about),
};

export const formulationSetting = setting.text("one of the kind's formulations; its first by default").optional();
export const leanSetting = setting
  .flag("without HiGHS's heuristics and restarts, which is quicker on a tiny model")
  .default(false);
