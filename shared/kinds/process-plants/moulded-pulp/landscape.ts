import { DualSimplex } from '../../../lp/dual-simplex.ts';
import { type Landscape, LpWalker } from '../../../methods/search/index.ts';
import { ModelBuilder, terms } from '../../../model/builder.ts';
import { stretchesOf } from '../../../planning/runs/runs.ts';
import { mean, range, sum } from '../../../support/arrays.ts';
import { once } from '../../../support/once.ts';
import type { Random } from '../../../support/random.ts';
import type { Line } from './line.ts';
import { Moves } from './moves.ts';
import {
  firstPattern,
  isMountable,
  isSame,
  mouldsIn,
  type Pattern,
  type PatternRun,
  patternsByPeriod,
  planOf,
  setupBetween,
  startsOf,
  withoutRepeatedPatterns,
} from './patterns.ts';
import type { PulpPlan } from './schema.ts';
import { addStock } from './stock.ts';

/** A pattern that may run in a period, and the LP's column for its hours. */
interface Opened {
  pattern: Pattern;
  column: number;
}

/** Fixed patterns leave an LP in their hours. Patterns are too many for a column each, so they borrow spare ones. */
class PatternWalker extends LpWalker<PatternRun[], PulpPlan, DualSimplex> {
  /** By period. */
  private readonly columns: number[][];
  private readonly capacityRow: number[];
  private opened: Opened[][];
  private openedOnTrial: Opened[][] = [];
  private starts: PatternRun[] = [];

  constructor(
    private readonly line: Line,
    private readonly moves: Moves,
    private readonly keepsArrangements: boolean,
  ) {
    const builder = new ModelBuilder();
    // Enough for the patterns before a move and after it, and for a few closed columns that linger in the basis.
    const columns = line.hours.map(() =>
      range(2 * line.data.runsPerPeriod + 2).map(() => builder.continuous({ upper: 0 })),
    );
    addStock(builder, line, (_, period) => terms(columns[period]));
    const capacityRow = columns.map((own, period) => builder.atMost(terms(own), line.hours[period]));
    super(new DualSimplex(builder.build()));
    this.columns = columns;
    this.capacityRow = capacityRow;
    this.opened = columns.map(() => []);
  }

  protected draw(random: Random): PatternRun[] | undefined {
    const starts = withoutRepeatedPatterns(this.moves.draw(this.starts, random));
    const isSound = ({ pattern }: PatternRun): boolean =>
      this.starts.some((known) => known.pattern === pattern) || isMountable(this.line, pattern);
    if (starts.length === 0 || !starts.every(isSound)) return undefined;
    if (this.keepsArrangements && !haveSameArrangements(this.line, starts, this.starts)) return undefined;
    return starts.with(0, { ...starts[0], period: 0 });
  }

  protected moveTo(plan: PulpPlan | undefined): PatternRun[] | undefined {
    const starts = plan ? startsOf(this.line, plan) : singleRun(this.line);
    return starts.length > 0 ? starts : undefined;
  }

  protected setBounds(starts: PatternRun[]): number {
    const { line, lp } = this;
    const left = [...line.hours];
    let setupCost = 0;
    for (let place = 1; place < starts.length; place++) {
      const { period, pattern } = starts[place];
      if (period < starts[place - 1].period || period >= left.length) return Infinity;
      const { hours, cost } = setupBetween(line, starts[place - 1].pattern, pattern);
      left[period] -= hours;
      setupCost += cost;
      if (left[period] < 0 || starts[place - line.data.runsPerPeriod]?.period === period) return Infinity;
    }

    const wanted = patternsByPeriod(line, starts);
    const opened: Opened[][] = [];
    for (let period = 0; period < wanted.length; period++) {
      lp.setRowBounds(this.capacityRow[period], 0, left[period]);
      const own = this.reopen(period, wanted[period]);
      if (!own) return Infinity;
      opened.push(own);
    }
    this.openedOnTrial = opened;
    return setupCost;
  }

  protected keep(starts: PatternRun[]): void {
    this.starts = starts;
    this.opened = this.openedOnTrial;
  }

  plan(): PulpPlan {
    const runs = patternsByPeriod(this.line, this.starts).flatMap((patterns, period) => {
      // A pattern that comes back within a period has one column, whose hours go to its first run.
      const unused = new Set(this.opened[period]);
      return patterns.map((pattern) => {
        const own = [...unused].find((other) => isSame(other.pattern, pattern));
        return { period, pattern, hours: own && unused.delete(own) ? this.lp.value(own.column) : 0 };
      });
    });
    return planOf(this.line, runs);
  }

  /** A pattern that stays keeps its column, and so its place in the basis. Undefined if no column is spare. */
  private reopen(period: number, patterns: Pattern[]): Opened[] | undefined {
    const { line, lp } = this;
    const before = this.opened[period];
    const after: Opened[] = [];
    for (const old of before) {
      if (patterns.some((pattern) => isSame(pattern, old.pattern))) after.push(old);
      else lp.setColumnBounds(old.column, 0, 0);
    }
    for (const pattern of patterns) {
      if (after.some((other) => isSame(other.pattern, pattern))) continue;
      const entries = [...mouldsIn(line, pattern), 1];
      const column = this.columns[period].find((spare) => {
        const holds = (other: Opened): boolean => other.column === spare;
        return !before.some(holds) && !after.some(holds) && lp.rewriteColumn(spare, entries);
      });
      if (column === undefined) return undefined;
      lp.setColumnBounds(column, 0, line.hours[period]);
      after.push({ pattern, column });
    }
    return after;
  }
}

/** Whether each conveyor goes through the same arrangements, at whatever times. */
function haveSameArrangements({ loadings }: Line, one: PatternRun[], other: PatternRun[]): boolean {
  return loadings.every((own, conveyor) => {
    const [first, second] = [one, other].map((runs) =>
      stretchesOf(runs.map(({ pattern }) => own[pattern[conveyor]].arrangement)),
    );
    return first.length === second.length && first.every(({ content }, place) => content === second[place].content);
  });
}

export function patternLandscape(line: Line, keepsArrangements = false): Landscape<PulpPlan> {
  const moves = once(() => new Moves(line));
  return {
    /** From the price of rearranging a conveyor down to that of a stop, each with the backlog of the hours lost. */
    temperatures() {
      const { products, speed, stopCost, stopHours } = line.data;
      const moulds = sum(line.loadings.map((loadings) => mean(loadings.map((loading) => sum(loading.moulds)))));
      const hourValue = moulds * speed * mean(products.map(({ backlogCost }) => backlogCost));
      const perMould = mean(products.map(({ mouldCost, mouldHours }) => mouldCost + hourValue * mouldHours));
      const small = stopCost + hourValue * stopHours + (perMould * moulds) / line.loadings.length || hourValue || 1;
      const large = small + mean(line.changeoverCost.flat()) + hourValue * mean(line.changeoverHours.flat());
      return { first: 0.25 * large, last: 0.05 * small };
    },
    enter: (plan) => new PatternWalker(line, moves(), keepsArrangements).startedAt(plan),
  };
}

/** One pattern throughout needs no setup, so it always fits. */
function singleRun(line: Line): PatternRun[] {
  const pattern = firstPattern(line);
  return typeof pattern === 'string' ? [] : [{ period: 0, pattern }];
}
