import { z } from 'zod';
import { type MethodEntry, methodEntry } from '../../shared/bench/suite.ts';
import { choose } from '../../shared/support/errors.ts';

const pattern = z.string().refine(isPattern, 'expected a regular expression');

const solverSchema = z.strictObject({
  /** A program and its arguments, run without a shell in a folder of its own. */
  command: z.array(z.string()).min(1),
  /** Files to write into that folder first, by name. */
  files: z.record(z.string().regex(/^\w[\w.-]*$/), z.string()).optional(),
  /** What to look for in its output. Those for numbers have them as their first group. */
  optimal: pattern.optional(),
  infeasible: pattern.optional(),
  bound: pattern.optional(),
  rootBound: pattern.optional(),
  nodes: pattern.optional(),
});

export type OutsideSolver = z.output<typeof solverSchema>;

export const solverEntry = methodEntry
  .pick({ label: true, only: true, target: true, timeLimit: true, gap: true, workers: true })
  .extend({ solver: z.string().min(1), ...solverSchema.partial().shape });

const builtIn: Record<string, OutsideSolver> = {
  highs: {
    command: ['highs', '--options_file', 'options.txt', '--solution_file', '{solution}', '{model}'],
    files: { 'options.txt': 'time_limit={seconds}\nmip_rel_gap={gap}\nthreads={workers}\nrandom_seed={seed}\n' },
    optimal: String.raw`^\s*(Model s|S)tatus\s+(: )?Optimal`,
    infeasible: String.raw`^\s*(Model s|S)tatus\s+(: )?Infeasible`,
    bound: String.raw`^\s*Dual bound\s+(\S+)`,
    nodes: String.raw`^\s*Nodes\s+(\d+)`,
  },
  scip: {
    command: [
      'scip',
      '-s',
      'scip.set',
      '-c',
      'read {model} optimize write solution {solution} display statistics quit',
    ],
    files: { 'scip.set': 'limits/time = {seconds}\nlimits/gap = {gap}\nrandomization/randomseedshift = {seed}\n' },
    optimal: String.raw`^SCIP Status.*\[(optimal solution found|gap limit reached)`,
    infeasible: String.raw`^SCIP Status.*\[infeasible\]`,
    bound: String.raw`^Dual Bound\s+: (\S+)`,
    rootBound: String.raw`^\s*Final Dual Bound\s*: (\S+)`,
    nodes: String.raw`^Solving Nodes\s+: (\d+)`,
  },
};

/** The solver travels in the entry as text, so that a changed command makes its runs missing again. */
export function asMethodEntry({ solver: name, label = name, ...entry }: z.output<typeof solverEntry>): MethodEntry {
  const { only, target, timeLimit, gap, workers, ...own } = entry;
  const base = own.command ? builtIn[name] : choose('solver without a command', name, builtIn);
  const options = Object.entries({ only, target, timeLimit, gap, workers }).filter(([, value]) => value !== undefined);
  return { method: 'auto', label, ...Object.fromEntries(options), outside: JSON.stringify({ ...base, ...own }) };
}

function isPattern(text: string): boolean {
  try {
    return Boolean(new RegExp(text));
  } catch {
    return false;
  }
}
