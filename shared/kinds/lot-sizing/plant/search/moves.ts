import * as tolerance from '../../../../model/tolerances.ts';
import type { Random } from '../../../../support/random.ts';
import type { Rate } from '../plant.ts';
import { Chains } from './chains.ts';
import type { Draft } from './draft.ts';
import { type Line, none } from './line.ts';

/** Random changes to a draft. Their amounts are those at which a cost has a kink: a stock runs out, or a period is full. */
export class Moves {
  readonly chains: Chains;

  constructor(
    private readonly draft: Draft,
    private readonly random: Random,
  ) {
    this.chains = new Chains(draft, random);
  }

  /** Leaves its changes on trial in the books. Beyond `limit` it need not finish them. */
  make(limit: number): void {
    const { draft, random, chains } = this;
    const rate = random.pick(draft.plant.rates);
    const line = draft.lines[rate.machine];
    let period = random.integer(draft.first, Math.min(draft.end, draft.never) - 1);
    if (!draft.isOpen(rate, period)) return;
    chains.begin();
    const draw = random.next();
    if (draw < 0.08) this.reorder(line, period);
    else if (draw < 0.12) this.carryOver(line, period, random.chance(0.5));
    else if (draw < 0.13) chains.setUpAhead(line, period);
    else if (draw < 0.16) this.pushSeveral(line, period);
    else if (draw < 0.4) this.pull(rate, period);
    else {
      for (
        let tries = 0;
        tries < 4 && !line.has(period, rate.setup) && draft.isOpen(rate, period + 1) && period + 1 < draft.never;
        tries++
      )
        period++;
      if (line.has(period, rate.setup)) this.push(rate, period);
      else this.pull(rate, period);
    }
    if (draft.books.mark === 0) return;
    if (chains.gained.length === 0 && draw < 0.13) chains.gained.push([rate, period]);
    this.finish(limit);
  }

  /** Tidies up after the chain's shifts. */
  finish(limit: number): void {
    const { draft, chains, random } = this;
    const { gained, lost } = chains;
    chains.relieve();
    // Carry-overs and refills win back a few changeovers at most.
    if (draft.books.total > limit + (2 + gained.length) * draft.scales.cost && random.chance(0.8)) return;
    const [gains, losses] = [gained.length, lost.length];
    for (let index = 0; index < gains + losses; index++) {
      const [rate, period] = index < gains ? gained[index] : lost[index - gains];
      const line = draft.lines[rate.machine];
      this.carryOver(line, period, true);
      this.carryOver(line, period + 1, true);
    }
    for (let index = 0; index < losses && index < 2; index++)
      this.refill(draft.lines[lost[index][0].machine], lost[index][1]);
  }

  /** Moves a stretch of a period's lots, such as a family. */
  private reorder(line: Line, period: number): void {
    const { random } = this;
    const setups = line.setups(period);
    if (setups.length < 2) return;
    const head = random.below(setups.length);
    const tail = random.chance(0.4) ? head : random.integer(head, Math.min(setups.length - 1, head + 5));
    line.reorder(period, setups[head], setups[tail], random.pick(['first', 'last', 'cheapest', 'cheapest']));
  }

  /** Lets a product that is made on both sides run on into `period`. */
  private carryOver(line: Line, period: number, onlyIfCheaper: boolean): void {
    const { draft, random } = this;
    if (line.rates.length === 0 || period >= draft.never || !draft.isOpen(line.rates[0], period)) return;
    const [entry, opener] = [line.entry(period), line.next(period, none)];
    if (opener === none || (onlyIfCheaper && entry === opener)) return;
    const mayChangeBefore = draft.isOpen(line.rates[0], period - 1);
    let chosen = none;
    for (let setup = opener, seen = 0; setup !== none; setup = line.next(period, setup))
      if ((setup === entry || (mayChangeBefore && line.has(period - 1, setup))) && random.below(++seen) === 0)
        chosen = setup;
    if (chosen === none) return;
    const [before, mark] = [draft.books.total, draft.books.mark];
    if (chosen !== entry) line.reorder(period - 1, chosen, chosen, 'last');
    if (chosen !== opener) line.reorder(period, chosen, chosen, 'first');
    if (onlyIfCheaper) draft.books.keepBelow(before, mark);
  }

  /** Sends a lot, or a part of it, elsewhere. */
  private push(from: Rate, period: number): void {
    const { draft, random, chains } = this;
    if (draft.quantity(from, period) === 0) {
      draft.transfer(from, period, from, draft.never, 0);
      return;
    }
    const { rates } = draft.plant.products[from.product];
    const step = random.chance(0.5) ? 1 : -1;
    const target = random.chance(0.6)
      ? draft.nearestLot(from.product, period + step, step)
      : period + step * (random.chance(0.7) ? 1 : random.integer(2, 4));
    if (rates.length > 1 && random.chance(0.2)) this.shiftSome(from, period, random.pick(rates), period);
    else if (target >= 0 && target <= draft.never)
      this.shiftSome(from, period, chains.rateFor(from.product, target), target);
  }

  /** Makes or enlarges a lot from the product's lot before or after it. */
  private pull(to: Rate, period: number): void {
    const { draft, random, chains } = this;
    const step = random.chance(0.5) ? 1 : -1;
    const source = draft.nearestLot(to.product, period + step, step);
    if (source === none || !this.shiftSome(chains.rateFor(to.product, source), source, to, period)) return;
    // The lot on the other side may give too.
    const other = random.chance(0.3) ? draft.nearestLot(to.product, period - step, -step) : none;
    if (other !== none) this.shiftSome(chains.rateFor(to.product, other), other, to, period);
  }

  /** Neighbours in a sequence share a dear changeover, which is saved only if all of them go. */
  private pushSeveral(line: Line, period: number): void {
    const { draft, random } = this;
    const setups = line.setups(period);
    const [head, target] = [random.below(setups.length), period + (random.chance(0.7) ? -1 : 1)];
    for (const setup of setups.slice(head, head + random.integer(2, 4))) {
      const rate = line.rates[setup];
      if (line.has(period, setup)) this.chains.shift(rate, period, rate, target, draft.quantity(rate, period));
    }
  }

  private shiftSome(from: Rate, fromPeriod: number, to: Rate, toPeriod: number): boolean {
    const { draft, random, chains } = this;
    if (!draft.isOpen(to, toPeriod)) return false;
    const stock = draft.stocks[from.product];
    const { leadTime, safetyStock } = stock.product;
    const there = draft.quantity(from, fromPeriod);
    const [first, end] = [Math.min(fromPeriod, toPeriod) + leadTime, Math.max(fromPeriod, toPeriod) + leadTime];
    const aim = safetyStock > 0 && random.chance(0.8) ? safetyStock : 0;
    const isLater = toPeriod > fromPeriod;
    const draw = random.next();
    let units = there;
    if (draw < 0.55 && first < end) {
      const level = (draw < 0.3 ? stock.lowest(first, end) : stock.level(random.integer(first, end - 1))) - aim;
      units = isLater ? level : -level;
      // Without a kink on the way, the lot gives up the needs of one of its periods and all before.
      if (units <= stock.speck) units = isLater ? there : there + aim - stock.level(end + random.below(2));
    } else if (draw < 0.62) units = from.lotMultiple || draft.scales.usage[from.product] * random.next() ** 2;
    else if (draw < 0.66 && fromPeriod !== draft.never)
      units =
        there - draft.previousQuantity(from, fromPeriod) ||
        -draft.lines[from.machine].room(fromPeriod, false) / from.hoursPerUnit;
    else if (draw < 0.7) units = draft.previousQuantity(to, toPeriod) - draft.quantity(to, toPeriod) || there;
    if (toPeriod !== draft.never && random.chance(0.3)) {
      const line = draft.lines[to.machine];
      const room = line.room(toPeriod, random.chance(0.3)) / to.hoursPerUnit;
      if (room > stock.speck && room < units) return chains.shift(from, fromPeriod, to, toPeriod, room, false);
    }
    return chains.shift(from, fromPeriod, to, toPeriod, units, random.chance(isLater ? 0.2 : 0.6));
  }

  /** Uses hours that have become free for one of the period's lots, if that saves stock or lateness. */
  private refill(line: Line, period: number): void {
    const { draft, chains } = this;
    const { books } = draft;
    for (
      let setup = line.next(period, none);
      setup !== none && line.room(period, false) > tolerance.visible;
      setup = line.next(period, setup)
    ) {
      const rate = line.rates[setup];
      const stock = draft.stocks[rate.product];
      const { leadTime, safetyStock } = stock.product;
      const lacking = safetyStock - stock.level(period + leadTime);
      const step = lacking > stock.speck ? 1 : -1;
      if (step < 0 && (period === 0 || stock.level(period + leadTime - 1) - safetyStock <= stock.speck)) continue;
      const source = draft.nearestLot(rate.product, period + step, step);
      if (source === none) continue;
      const wanted = step > 0 ? lacking : stock.lowest(source + leadTime, period + leadTime) - safetyStock;
      const [before, mark] = [books.total, books.mark];
      const units = Math.min(wanted, line.room(period, false) / rate.hoursPerUnit);
      if (chains.shift(chains.rateFor(rate.product, source), source, rate, period, units, false))
        books.keepBelow(before, mark);
      if (!line.has(period, setup)) return;
    }
  }
}
