import type { Task } from '../../../methods/method.ts';
import type { Problem } from '../../../methods/problem.ts';
import { offerValues } from '../../../methods/subproblem.ts';
import { gather, integerColumns } from '../../../model/model.ts';
import { solveModel } from '../../../model/solve.ts';

import { range, sum } from '../../../support/arrays.ts';
import { Random } from '../../../support/random.ts';
import { type Furnace, regrouped, type Sequences } from './furnace.ts';
import { type Rows, scheduleModel } from './model.ts';
import { continued } from './rotation.ts';
import type { GlassPlan } from './schema.ts';
import { asCycle, asPath, inSlots, type Sequencing } from './sequencing.ts';

export interface GlassProblem extends Problem<GlassPlan> {
  furnace: Furnace;
}

/** One solve of a rolling horizon: fixed periods, then restricted ones, then open ones. Each count is from the start. */
export interface Window {
  fixed: number;
  restricted: number;
  end: number;
}

/** What the solves so far have decided, by period. */
export interface Decisions {
  /** Of the periods up to the first that was planned together with others. Subtours are left out. */
  sequences: Sequences;
  /** By product: the days spent on it in those periods. */
  made: number[];
  /** The substrates that the latest solve gave the period. */
  chosen: number[][];
}

export interface WindowRequest extends Rows {
  window: Window;
  decisions: Decisions;
  /** How the open periods are modelled, and how many of them make one. */
  open: 'cycle' | 'path' | 'slots';
  merge: number;
  terminalStock: boolean;
  seconds: number;
  gap: number;
}

/** Returns nothing if it finds no solution. A window proves no bound: its horizon is short, or its choices are few. */
export const solveWindow: Task<WindowRequest, Decisions | undefined, GlassProblem> = {
  name: 'horizon-window',
  run(request, context) {
    const { window, decisions, merge } = request;
    const whole = context.problem.furnace;
    const groups = range(window.restricted).map((period) => [period]);
    for (let first = window.restricted; first < window.end; first += merge)
      groups.push(range(Math.min(merge, window.end - first)).map((offset) => first + offset));
    const terminalPenalty = request.terminalStock ? whole.terminalPenalty : 0;
    const furnace = regrouped({ ...whole, terminalPenalty }, groups);

    const substrates = range(furnace.substrates.length);
    const anyOrder = (allowed: number[]): Sequencing => inSlots(allowed.map(() => allowed));
    const open = { cycle: asCycle, path: asPath, slots: anyOrder(substrates) }[request.open];
    const known = continued(furnace, decisions.sequences, decisions.made, new Random(window.end));
    const schedule = scheduleModel(
      furnace,
      (period) => {
        if (period < window.fixed) return inSlots(known[period].map((substrate) => [substrate]));
        // Whatever was chosen, the known sequence remains possible, so that there is always a solution.
        return period < window.restricted
          ? anyOrder([...new Set([...(decisions.chosen[period] ?? []), ...known[period]])])
          : open;
      },
      request,
    );

    const { model, orders, stocks } = schedule;
    const start = gather(schedule.valuesOf(known), integerColumns(model));
    const seconds = Math.min(request.seconds, context.secondsLeft());
    const limits = { seconds, gap: request.gap, onBound: () => context.secondsLeft() <= 0 };
    const { values } = solveModel(model, { ...limits, start });
    if (!values) return undefined;
    const scheduled = request.open === 'slots' ? window.end : window.restricted;
    if (scheduled === whole.days.length) offerValues(context, schedule, values);
    const decided = merge > 1 ? window.restricted : window.end;
    return {
      sequences: orders.slice(0, decided).map((order) => order.read(values)),
      made: stocks.map(({ making }) => sum(making.slice(0, decided).map((column) => values[column]))),
      chosen: groups.flatMap((group, index) =>
        group.map(() => substrates.filter((substrate) => values[orders[index].visited[substrate]] > 0.5)),
      ),
    };
  },
};
