import { z } from 'zod';
import type { Method, Run } from '../../../methods/method.ts';
import { setting } from '../../../methods/settings.ts';
import { raceVariants, rollWindows } from '../../../methods/windows/index.ts';
import { mean, sum } from '../../../support/arrays.ts';
import { choose } from '../../../support/errors.ts';
import type { Furnace } from './furnace.ts';
import { type Decisions, type GlassProblem, solveWindow, type Window, type WindowRequest } from './windows.ts';

const settings = z.object({
  strategy: setting
    .text('hybrid, asynchronous or detailed; several, joined by commas, race')
    .default('hybrid,asynchronous,detailed'),
  step: setting.count('periods scheduled at a time; a quarter of them by default').optional(),
  merge: setting.count('for asynchronous: periods in a planning period; four weeks, and 2 or more').optional(),
  planning: setting.choice('the planning model', ['cycle', 'path']).default('cycle'),
  minimumRuns: setting
    .choice('the rows for minimum runs', ['carried', 'neighbours', 'first-period', 'within-period'])
    .default('carried'),
  splitChangeovers: setting.flag('whether a changeover may cross a due date').default(true),
  terminalStock: setting.flag('whether each window ends with a terminal stock').default(true),
  windowGap: setting.fraction('the gap at which a window counts as solved').default(0.01),
});
type Settings = z.infer<typeof settings>;

interface Strategy extends Pick<WindowRequest, 'open' | 'merge'> {
  windows: Window[];
}

/** Plans two steps ahead, then schedules the first of them from the substrates that the plan chose. */
function planThenSchedule(periods: number, step: number): Window[] {
  const windows: Window[] = [];
  for (let fixed = 0; fixed < periods; fixed += step) {
    const end = Math.min(periods, fixed + 2 * step);
    if (end !== windows.at(-1)?.end) windows.push({ fixed, restricted: fixed, end });
    windows.push({ fixed, restricted: Math.min(periods, fixed + step), end });
  }
  return windows;
}

/** Schedules two open steps. Each step is then restricted for one more solve, and fixed in the next. */
function scheduleOnly(periods: number, step: number): Window[] {
  const windows: Window[] = [];
  for (let restricted = 0; windows.at(-1)?.end !== periods; restricted += step)
    windows.push({ fixed: Math.max(0, restricted - step), restricted, end: Math.min(periods, restricted + 2 * step) });
  return windows;
}

export function strategiesOf(
  { days }: Furnace,
  chosen: Pick<Settings, 'step' | 'merge' | 'planning'>,
): Record<string, Strategy> {
  const { planning, step = Math.ceil(days.length / 4), merge = Math.max(2, Math.round(28 / mean(days))) } = chosen;
  return {
    hybrid: { windows: planThenSchedule(days.length, step), open: planning, merge: 1 },
    asynchronous: { windows: planThenSchedule(days.length, merge * Math.ceil(step / merge)), open: planning, merge },
    detailed: { windows: scheduleOnly(days.length, step), open: 'slots', merge: 1 },
  };
}

interface Progress extends Decisions {
  solved: number;
}

export const horizons: Method<Settings, unknown, GlassProblem> = {
  name: 'horizons',
  summary: 'the hybrid, asynchronous and detailed rolling horizons of Lima et al. (2009), raced',
  exact: false,
  settings,
  tasks: [solveWindow],
  async solve(run, chosen) {
    const strategies = strategiesOf(run.problem.furnace, chosen);
    const names = [...new Set(chosen.strategy.split(','))];
    const entrants = names.map((name) => choose('strategy', name, strategies));
    await raceVariants<Progress, GlassProblem>(run, names, (own, place, timeShare) =>
      roll(own, entrants[place], chosen, timeShare),
    );
  },
};

/** Of the time, what is kept back for HiGHS overrunning and for the closing LP. */
const reserve = 0.2;

/** An open period is far harder than a restricted one, and gets this many times its time. */
const openEffort = 3;

async function roll(
  run: Run<Progress, GlassProblem>,
  { windows, open, merge }: Strategy,
  { minimumRuns, splitChangeovers, terminalStock, windowGap: gap }: Settings,
  timeShare: number,
): Promise<void> {
  const { furnace } = run.problem;
  const effort = windows.map(({ fixed, restricted, end }) => restricted - fixed + openEffort * (end - restricted));
  const rules = { open, merge, minimumRuns, splitChangeovers, terminalStock, gap };
  const progress = await rollWindows(
    run,
    { solved: 0, sequences: [], made: [], chosen: [] },
    {
      shareOfTime: ({ solved }) =>
        solved < windows.length ? ((1 - reserve) * timeShare * effort[solved]) / sum(effort.slice(solved)) : 0,
      async solveNext({ solved, ...decisions }, seconds) {
        const window = windows[solved];
        const found = await run.call(solveWindow, () => ({ window, decisions, ...rules, seconds: seconds() }));
        if (!found && !run.active()) return 'dead-end';
        if (!found) run.note(`A window up to period ${window.end} had no solution, so a rotation stands in for it.`);
        return { solved: solved + 1, ...(found ?? decisions) };
      },
    },
  );
  // Whatever rules chose the sequences, they are timed under the kind's own.
  const end = furnace.days.length;
  const closing = { window: { fixed: end, restricted: end, end }, open, merge, terminalStock: true, gap: 0 };
  await run.call(solveWindow, () => ({ ...closing, decisions: progress, seconds: run.secondsLeft() }));
}
