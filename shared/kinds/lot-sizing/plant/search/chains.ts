import * as tolerance from '../../../../model/tolerances.ts';
import type { Random } from '../../../../support/random.ts';
import { type Rate, roundedDown, roundedUp } from '../plant.ts';
import type { Draft } from './draft.ts';
import { type Line, none } from './line.ts';

/** A chain of more shifts than this is given up: it would hardly be accepted. */
const longestChain = 40;
const mostEjections = 6;

/** Shifts of production, each with what must follow from it: for the components, the users and the machine. */
export class Chains {
  /** The rates and periods that have gained or lost units in this chain. */
  readonly gained: [Rate, number][] = [];
  readonly lost: [Rate, number][] = [];
  private shifts = 0;

  constructor(
    private readonly draft: Draft,
    private readonly random: Random,
  ) {}

  begin(): void {
    this.gained.length = 0;
    this.lost.length = 0;
    this.shifts = 0;
  }

  /**
   * Moves about so many units, in whole batches and leaving no scrap of a lot. `isNeeded` rounds up. Returns whether
   * anything moved.
   */
  shift(from: Rate, fromPeriod: number, to: Rate, toPeriod: number, wanted: number, isNeeded = true): boolean {
    const { draft } = this;
    if (!draft.isOpen(from, fromPeriod) || !draft.isOpen(to, toPeriod) || this.shifts++ > longestChain) return false;
    if (fromPeriod === toPeriod && (from === to || toPeriod === draft.never)) return false;
    const { speck } = draft.stocks[from.product];
    const batch =
      toPeriod === draft.never
        ? from.lotMultiple
        : to.lotMultiple || (fromPeriod === draft.never ? 0 : from.lotMultiple);
    const there = draft.quantity(from, fromPeriod);
    let units = batch === 0 ? wanted : isNeeded ? roundedUp(wanted - speck, batch) : roundedDown(wanted + speck, batch);
    if (!draft.has(to, toPeriod) && units > speck && units < to.minimumLot && this.random.chance(0.9))
      units = to.minimumLot;
    if (there - units < speck || (there - units < from.minimumLot && this.random.chance(0.7))) units = there;
    if (!(units > speck && units < Infinity)) return false;
    if (from !== to && !(this.isWhole(units, from, fromPeriod) && this.isWhole(units, to, toPeriod))) return false;
    draft.transfer(from, fromPeriod, to, toPeriod, units);
    if (toPeriod !== draft.never) this.gained.push([to, toPeriod]);
    if (fromPeriod !== draft.never) this.lost.push([from, fromPeriod]);
    const { components, assemblies, leadTime } = draft.plant.products[from.product];
    if (toPeriod < fromPeriod) for (const { product } of components) this.supply(product, toPeriod, fromPeriod);
    if (toPeriod > fromPeriod) {
      if (assemblies.length > 0) this.delayUsers(from.product, fromPeriod + leadTime, toPeriod + leadTime);
      for (const { product, quantity } of components) this.follow(product, fromPeriod, toPeriod, quantity * units);
    }
    return true;
  }

  private isWhole(units: number, { lotMultiple }: Rate, period: number): boolean {
    return period === this.draft.never || roundedUp(units, lotMultiple) === roundedDown(units, lotMultiple);
  }

  /** Whether to hold units for so many periods rather than set up for them. It errs at random. */
  private prefersHolding(rate: Rate, units: number, periods: number): boolean {
    const { plant, scales } = this.draft;
    const { holdingCost, shelfLife } = plant.products[rate.product];
    return (
      periods <= shelfLife && holdingCost * units * periods < scales.setupCosts[rate.index] * 2 * this.random.next()
    );
  }

  /** The rate for units in a period: one that runs then, or else any. */
  rateFor(product: number, period: number): Rate {
    const { rates } = this.draft.plant.products[product];
    return rates.length === 1 ? rates[0] : (this.draft.makerOf(product, period) ?? this.random.pick(rates));
  }

  /** Brings a product forward wherever it falls short from period `first` to just before `end`. */
  supply(product: number, first: number, end: number): void {
    const { draft } = this;
    const stock = draft.stocks[product];
    const { rates, leadTime } = stock.product;
    if (rates.length === 0 || (!stock.isFirm && this.random.chance(0.5))) return;
    for (
      let short = stock.firstBelow(0, first);
      short < end && short < draft.never;
      short = stock.firstBelow(0, short)
    ) {
      let latest = short - leadTime;
      const source = draft.nearestLot(product, latest + 1, 1);
      if (latest < draft.first || source === none) return;
      const isLast = source === draft.never;
      const units = -stock.lowest(short, isLast ? short + draft.scales.cycles[product] : source + leadTime);
      const earlier = draft.nearestLot(product, latest, -1);
      const joins = earlier !== none && this.prefersHolding(rates[0], units, latest - earlier);
      const rate = this.rateFor(product, joins ? earlier : latest);
      if (joins) latest = earlier;
      while (latest > draft.first && draft.lines[rate.machine].machine.hours[latest] === 0) latest--;
      if (!this.shift(isLast ? rate : this.rateFor(product, source), source, rate, latest, units)) return;
    }
  }

  /** A component's use has moved later, and so may its lot. */
  private follow(product: number, usedIn: number, nowUsedIn: number, units: number): void {
    const { draft } = this;
    const stock = draft.stocks[product];
    const { rates, leadTime, safetyStock } = stock.product;
    const source = rates.length > 0 ? draft.nearestLot(product, usedIn - leadTime, -1) : none;
    if (source === none || this.random.chance(0.03)) return;
    const from = this.rateFor(product, source);
    const spare = Math.min(stock.lowest(source + leadTime, nowUsedIn) - safetyStock, draft.quantity(from, source));
    if (spare <= stock.speck) return;
    const surplus = this.random.chance(0.8) ? spare : Math.min(spare, units);
    const neededIn = stock.firstBelow(
      safetyStock + Math.max(roundedDown(surplus, from.lotMultiple), stock.speck),
      nowUsedIn,
    );
    const latest = Math.min(neededIn === draft.never ? neededIn : neededIn - leadTime, draft.end - 1);
    const later = draft.nearestLot(product, latest, -1);
    const isWhole = surplus > draft.quantity(from, source) - stock.speck;
    const staysBehind =
      later < latest && (!isWhole || later > source) && this.prefersHolding(from, surplus, latest - later);
    const target = staysBehind ? later : latest;
    if (target > source)
      this.shift(from, source, target === draft.never ? from : this.rateFor(product, target), target, surplus, false);
  }

  /** A component now comes later, so the lots that it is missing for wait too. */
  delayUsers(product: number, first: number, end: number): void {
    const { draft, random } = this;
    const stock = draft.stocks[product];
    if (!stock.isFirm || stock.product.purchaseCost !== undefined) return;
    const { assemblies } = stock.product;
    for (
      let short = stock.firstBelow(0, first);
      short < end && short < draft.never;
      short = stock.firstBelow(0, short)
    ) {
      const offset = random.below(assemblies.length);
      let link = assemblies[offset];
      for (let tried = 1; tried < assemblies.length && !draft.makerOf(link.product, short); tried++)
        link = assemblies[(offset + tried) % assemblies.length];
      const from = draft.makerOf(link.product, short);
      if (!from) return;
      const target = Math.min(end, draft.never);
      const to = target === draft.never ? from : this.rateFor(link.product, target);
      if (!this.shift(from, short, to, target, -stock.level(short) / link.quantity)) return;
    }
  }

  /** Makes room wherever the chain has overfilled a period, by pushing other lots out. */
  relieve(): void {
    const { draft, random } = this;
    const allowsOvertime = random.chance(0.3);
    for (let index = 0, ejections = 0; index < this.gained.length && ejections < mostEjections; index++) {
      const [rate, period] = this.gained[index];
      const line = draft.lines[rate.machine];
      const isOver = (): boolean => line.room(period, allowsOvertime) < -tolerance.feasibility;
      if (isOver() && random.chance(0.3)) this.setUpAhead(line, period);
      for (let tries = 0; tries < 3 && isOver(); tries++, ejections++)
        this.eject(line, period, rate.setup, -line.room(period, allowsOvertime));
    }
  }

  /** Moves the changeover for a period's first lot into the period before, if that has the time. */
  setUpAhead(line: Line, period: number): void {
    const [setup, entry] = [line.next(period, none), line.entry(period)];
    if (setup === none || entry === none || setup === entry || !this.draft.isOpen(line.rates[setup], period - 1))
      return;
    if (line.has(period - 1, setup) || line.room(period - 1, true) < line.machine.changeovers[entry][setup].hours)
      return;
    line.setQuantity(period - 1, setup, 0);
    line.reorder(period - 1, setup, setup, 'last');
  }

  private eject(line: Line, period: number, newcomer: number, hours: number): void {
    const { draft, random } = this;
    const setups = line.setups(period);
    let setup = random.pick(setups);
    if (setup === newcomer) setup = random.pick(setups);
    if (setup === undefined) return;
    const rate = line.rates[setup];
    const { rates } = draft.plant.products[rate.product];
    const vacated = this.lost.find(([other]) => other.machine === rate.machine)?.[1] ?? period;
    const step = vacated !== period && random.chance(0.6) ? (vacated > period ? 1 : -1) : random.chance(0.5) ? 1 : -1;
    const draw = random.next();
    let target =
      draw < 0.25 && vacated !== period
        ? vacated
        : draw < 0.8
          ? draft.nearestLot(rate.product, period + step, step)
          : none;
    if (target === none) target = period + step;
    if (target < 0) return;
    const elsewhere = rates.length > 1 && random.chance(0.2);
    const to = elsewhere ? random.pick(rates) : target === draft.never ? rate : this.rateFor(rate.product, target);
    this.shift(rate, period, to, elsewhere ? period : target, hours / rate.hoursPerUnit);
  }
}
