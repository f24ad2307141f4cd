import { clamp } from '../../support/arrays.ts';
import type { Run } from '../method.ts';
import type { Cooling } from './anneal.ts';

/** A quick cooling gives a fair plan early; the slow one after it gives the best. */
const quickShare = 0.04;

/** The temperature of all chains, by the clock. */
export class CoolingSchedule {
  private known?: { cost: number | undefined; first: number; last: number };

  constructor(
    private readonly run: Run,
    /** The search's whole time. */
    readonly seconds: number,
    private readonly temperatures: (cost?: number) => Cooling['temperatures'],
  ) {}

  /** For a task that starts now. */
  next(): Pick<Cooling, 'temperatures' | 'seconds'> & { cooled: number } {
    const { run, seconds } = this;
    const elapsed = seconds - run.budgetLeft();
    const quick = quickShare * seconds;
    const [began, ends] = elapsed < 0.9 * quick ? [0, quick] : [quick, seconds];
    const until = Math.min(ends, elapsed + Math.max(clamp(seconds / 60, 0.05, 5), 5 * run.roundTrip));
    const [cooled, cooledThen] = [elapsed, until].map((time) => clamp((time - began) / (ends - began), 0, 1));
    return { temperatures: { first: this.at(cooled), last: this.at(cooledThen) }, cooled, seconds: until - elapsed };
  }

  private at(cooled: number): number {
    const cost = this.run.best?.cost;
    if (!this.known || this.known.cost !== cost) this.known = { cost, ...this.temperatures(cost) };
    return this.known.first ** (1 - cooled) * this.known.last ** cooled;
  }
}
