import { ModelBuilder, type Term, terms } from '../../../../model/builder.ts';
import { solveModel } from '../../../../model/solve.ts';
import { addStockBalance } from '../../../../planning/stock/stock-balance.ts';
import { range, sum } from '../../../../support/arrays.ts';
import type { Draft } from '../draft.ts';
import { mipGap } from '../master.ts';
import type { Lot } from '../mill.ts';
import { setupKnapsack } from '../setup-knapsack.ts';
import type { Operator } from './cut-operators.ts';

/** Empties some of the periods in which a machine makes a jumbo that `counts`. */
function removal(counts: (draft: Draft, jumbo: number) => boolean): Operator {
  return (draft, { shiftsRemoved, random }) => {
    const shifts = draft.mill.jumbosOn.flatMap((jumbos) =>
      range(draft.mill.periods)
        .filter((period) => jumbos.some((jumbo) => draft.made[jumbo][period] > 0 && counts(draft, jumbo)))
        .map((period) => ({ jumbos, period })),
    );
    for (const { jumbos, period } of random.shuffled(shifts).slice(0, shiftsRemoved))
      for (const jumbo of jumbos) draft.make(jumbo, period, -draft.made[jumbo][period]);
  };
}

export const lotRemovals = {
  random: removal(() => true),
  inventory: removal(({ jumboStock, mill }, jumbo) => jumboStock[jumbo][mill.periods - 1] > 0),
} satisfies Record<string, Operator>;

/** A negative stock carries over, so it counts the same missing jumbos again. These are the ones missing by then. */
function missingBy(draft: Draft, jumbo: number, period: number): number {
  return 0 - Math.min(0, ...draft.jumboStock[jumbo].slice(0, period + 1));
}

/** Subproblem 3 of Leao et al. (2017): the cheapest lots that a machine can add to make its missing jumbos. */
export function cheapestLots(draft: Draft, machine: number, seconds: number): Lot[] | undefined {
  const { jumbos, jumbosOn, periods } = draft.mill;
  const builder = new ModelBuilder();
  const loads = range(periods).map((): Term[] => []);
  const lots = jumbosOn[machine].flatMap((jumbo) => {
    const { cost, hours, setupCost, setupHours, holdingCost } = jumbos[jumbo];
    const due = range(periods).map((period) => missingBy(draft, jumbo, period) - missingBy(draft, jumbo, period - 1));
    if (sum(due) === 0) return [];
    const own = range(periods).map((period) => {
      const most = Math.min(draft.room(jumbo, period), sum(due.slice(period)));
      const column = builder.integer({ cost, upper: most });
      loads[period].push([hours, column]);
      if (draft.made[jumbo][period] === 0 && most > 0) {
        const isSetUp = builder.binary({ cost: setupCost });
        builder.atMost([...terms([column]), [-most, isSetUp]], 0);
        loads[period].push([setupHours, isSetUp]);
      }
      return { jumbo, period, column };
    });
    addStockBalance(builder, { periods, tags: {}, due, holdingCost, flow: (period) => terms([own[period].column]) });
    return own;
  });
  if (lots.length === 0) return [];
  for (const [period, load] of loads.entries()) builder.atMost(load, Math.max(0, draft.idleHours(machine, period)));
  // Setting up this heuristic takes HiGHS longer than the whole solve.
  const options = { mip_heuristic_run_feasibility_jump: false };
  const { values } = solveModel(builder.build(), { seconds, gap: mipGap }, options);
  return values && lots.map(({ jumbo, period, column }) => ({ jumbo, period, count: Math.round(values[column]) }));
}

const mostRandomSteps = 100;
const mostMipSeconds = 0.5;

export const lotInsertions = {
  random(draft, { random }) {
    for (let step = 0; step < mostRandomSteps; step++) {
      const short = draft.jumboStock.flatMap((row, jumbo) => {
        const due = row.findIndex((stock) => stock < 0);
        return due < 0 ? [] : { jumbo, due };
      });
      if (short.length === 0) return;
      const { jumbo, due } = random.pick(short);
      for (let period = due; period >= 0 && draft.jumboStock[jumbo][due] < 0; period--)
        draft.make(jumbo, period, Math.min(draft.room(jumbo, period), -draft.jumboStock[jumbo][due]));
    }
  },

  mip(draft, { secondsLeft }) {
    for (const machine of draft.mill.hours.keys()) {
      const lots = cheapestLots(draft, machine, Math.min(mostMipSeconds, secondsLeft())) ?? [];
      for (const { jumbo, period, count } of lots) draft.make(jumbo, period, count);
    }
  },

  /** From the last period back, as many missing jumbos as fit. Setups only break ties, by their hours. */
  dynamic(draft) {
    const { jumbos, jumbosOn, periods, hours } = draft.mill;
    for (let period = periods - 1; period >= 0; period--) {
      jumbosOn.forEach((own, machine) => {
        const families = own.map((jumbo) => {
          const wanted = missingBy(draft, jumbo, periods - 1) - missingBy(draft, jumbo, period - 1);
          const setupWeight = draft.made[jumbo][period] > 0 ? 0 : jumbos[jumbo].setupHours;
          const setupCost = setupWeight / (1 + hours[machine][period]);
          const most = Math.min(wanted, draft.room(jumbo, period));
          return { profit: 1, weight: jumbos[jumbo].hours, setupCost, setupWeight, most };
        });
        const counts = setupKnapsack(families, Math.max(0, draft.idleHours(machine, period)))?.counts ?? [];
        for (const [family, count] of counts.entries()) draft.make(own[family], period, count);
      });
    }
  },
} satisfies Record<string, Operator>;
