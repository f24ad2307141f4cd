import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { BenchRun } from '../../shared/bench/record.ts';
import { exportedModel, modelFiles } from '../../shared/instances/exported-model.ts';
import { checkPlan, type Instance } from '../../shared/instances/instance.ts';
import { readSolution } from '../../shared/instances/solution-file.ts';
import { planFromSolution } from '../../shared/instances/solutions.ts';
import type { JobOptions } from '../../shared/jobs/options.ts';
import { relativeGap } from '../../shared/methods/method.ts';
import { flipSense } from '../../shared/methods/problem.ts';
import { loadHighs } from '../../shared/model/highs.ts';
import type { Kind } from '../../shared/planning/kind.ts';
import { InputError, toFailure } from '../../shared/support/errors.ts';
import { now } from '../../shared/support/time.ts';
import type { OutsideSolver } from './outside-solvers.ts';

const paths = { model: 'model.mps', structure: 'model.dec', solution: 'model.sol' };
/** Solvers write 1e20 or more for a bound that they do not have. */
const noBound = 1e20;
const outputKept = 200_000;

/** Runs a solver on the exported model. Its plan is costed by the kind's evaluator; its bound is taken at its word. */
export async function runOutside(
  solver: OutsideSolver,
  kind: Kind,
  instance: Instance,
  options: JobOptions,
  signal: AbortSignal,
): Promise<NonNullable<BenchRun['outcome']>> {
  await loadHighs();
  const exported = exportedModel(kind, instance);
  const { output, seconds, solution } = await execute(solver, modelFiles(exported, 'mps'), options, signal);
  const find = (pattern?: string): RegExpExecArray | null => (pattern ? new RegExp(pattern, 'm').exec(output) : null);
  const figure = (pattern?: string): number | undefined => {
    const value = Number(find(pattern)?.[1]);
    return Math.abs(value) < noBound ? value : undefined;
  };

  const isInfeasible = find(solver.infeasible) !== null;
  const objective = isInfeasible ? null : objectiveOf(solution, kind, instance);
  const isOptimal = objective !== null && find(solver.optimal) !== null;
  const bound = figure(solver.bound) ?? (isOptimal ? objective : null);
  const asCost = (value: number): number => flipSense(exported.problem, value);
  const isProven = isOptimal || isInfeasible;
  return {
    status: isInfeasible ? 'infeasible' : isOptimal ? 'optimal' : objective === null ? 'no-solution' : 'feasible',
    stopReason: isProven ? 'proven' : seconds < options.timeLimit ? 'method-ended' : 'time-limit',
    maximise: exported.problem.maximise ?? false,
    ...{ objective, bound, seconds, solverSeconds: seconds * options.workers, dollars: 0 },
    gap: objective === null || bound === null ? null : Math.max(0, relativeGap(asCost(objective), asCost(bound))),
    nodes: figure(solver.nodes),
    rootBound: figure(solver.rootBound),
    trace: objective === null ? [] : [[seconds, objective]],
  };
}

function objectiveOf(solution: string, kind: Kind, instance: Instance): number | null {
  if (!solution || /no solution available|^# Primal solution values\s+None/m.test(solution)) return null;
  const { objective, violations } = checkPlan(
    kind,
    instance,
    planFromSolution(kind, instance, readSolution(solution), {}),
  );
  if (violations.length > 0) throw new InputError(`its solution breaks a rule: ${violations[0]}`);
  return objective;
}

/** Times the whole process, and stops one that takes twice its limit and a few seconds. */
async function execute(
  { command, files }: OutsideSolver,
  { model, structure }: ReturnType<typeof modelFiles>,
  { timeLimit, gap, workers, seed }: JobOptions,
  signal: AbortSignal,
): Promise<{ output: string; seconds: number; solution: string }> {
  const values = new Map(Object.entries({ ...paths, seconds: timeLimit, gap, workers, seed }));
  const filled = (text: string): string => text.replace(/\{(\w+)\}/g, (all, name) => String(values.get(name) ?? all));
  const folder = await mkdtemp(join(tmpdir(), 'lotfan-solver-'));
  try {
    await writeFile(join(folder, paths.model), model);
    if (structure) await writeFile(join(folder, paths.structure), structure);
    for (const [name, text] of Object.entries(files ?? {})) await writeFile(join(folder, name), filled(text));

    const [program, ...words] = command.map(filled);
    const start = now();
    const overdue = AbortSignal.timeout(Math.ceil(2000 * timeLimit) + 5000);
    const child = spawn(program, words, {
      cwd: folder,
      stdio: ['ignore', 'pipe', 'pipe'],
      signal: AbortSignal.any([signal, overdue]),
      killSignal: 'SIGKILL',
    });
    let output = '';
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding('utf8').on('data', (text) => {
        output = (output + text).slice(-outputKept);
      });
    }
    const code = await new Promise((ended, failed) => child.on('close', ended).on('error', failed)).catch((error) => {
      if (overdue.aborted) throw new InputError(`${program} ran far past its time limit, and was stopped`);
      throw new InputError(error.code === 'ENOENT' ? `there is no program "${program}"` : toFailure(error).message);
    });
    const seconds = now() - start;
    // HiGHS exits with 1 at its time limit, so only a failure without a solution file counts.
    const solution = join(folder, paths.solution);
    if (existsSync(solution)) return { output, seconds, solution: await readFile(solution, 'utf8') };
    if (code !== 0) throw new InputError(`${program} failed: ${output.trim().slice(-200)}`);
    return { output, seconds, solution: '' };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
