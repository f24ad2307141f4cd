import * as tolerance from '../../../model/tolerances.ts';
import { billMatrix, unitsByPeriod } from '../../../planning/common-tables.ts';
import { groupBy, range, sum } from '../../../support/arrays.ts';
import { indexBy } from '../../../tables/schema.ts';
import type { CuringData, CuringPlan } from './schema.ts';

/** One unit of demand, with the trays that are set aside for it. */
export interface Unit {
  product: number;
  due: number;
  trays: Tray[];
}

export interface Tray {
  unit: Unit;
  part: number;
  cure: Cure;
  length: number;
  holdingCost: number;
  load?: Load;
}

export interface Cure {
  duration: number;
  /** By autoclave; Infinity where it cannot run. */
  runCosts: number[];
  loads: Load[];
}

export interface Load {
  cure: Cure;
  autoclave: number;
  start: number;
  trays: Tray[];
}

export const readyAt = ({ start, cure }: Load): number => start + cure.duration;
export const filled = ({ trays }: Load): number => trays.reduce((total, { length }) => total + length, 0);

/** The loads of a search, with changes that can be undone. */
export class Schedule {
  readonly cures: Cure[];
  readonly units: Unit[];
  readonly trays: Tray[];
  /** By autoclave and period. */
  private readonly occupants: (Load | undefined)[][];
  private readonly journal: (() => void)[] = [];

  constructor(readonly data: CuringData) {
    const { autoclaves, configurations, parts, products, periods } = data;
    const [cureNamed, autoclaveNamed] = [indexBy(configurations, 'configuration'), indexBy(autoclaves, 'autoclave')];
    this.cures = configurations.map(({ duration }) => ({
      duration,
      runCosts: autoclaves.map(() => Infinity),
      loads: [],
    }));
    for (const { autoclave, configuration, cost } of data.runCosts)
      this.cures[cureNamed(configuration)].runCosts[autoclaveNamed(autoclave)] = cost;
    const bill = billMatrix(data);
    const unitOf = (product: number, due: number): Unit => {
      const unit: Unit = { product, due, trays: [] };
      unit.trays = parts.flatMap(({ configuration, length, holdingCost }, part) => {
        const cure = this.cures[cureNamed(configuration)];
        return range(bill[part][product]).map(() => ({ unit, part, cure, length, holdingCost }));
      });
      return unit;
    };
    this.units = unitsByPeriod(products, periods, data.demand)
      .flatMap((counts, product) => counts.flatMap((count, due) => range(count).map(() => unitOf(product, due))))
      .sort((one, other) => one.due - other.due);
    this.trays = this.units.flatMap(({ trays }) => trays);
    this.occupants = autoclaves.map(() => range(periods).map(() => undefined));
  }

  /** The room that is left, with a margin far below the evaluator's tolerance. */
  room(load: Load): number {
    return this.data.autoclaves[load.autoclave].length * (1 + tolerance.rounding) - filled(load);
  }

  /** Moves a tray into a load, or out of all. A load exists while it has trays. */
  put(tray: Tray, load: Load | undefined): void {
    const before = tray.load;
    if (before === load) return;
    if (before) {
      this.set(before, 'trays', without(before.trays, tray));
      if (before.trays.length === 0) {
        this.lift(before);
        this.set(before.cure, 'loads', without(before.cure.loads, before));
      }
    }
    if (load?.trays.length === 0) this.set(load.cure, 'loads', [...load.cure.loads, load]);
    if (load) this.set(load, 'trays', [...load.trays, tray]);
    this.set(tray, 'load', load);
  }

  lift(load: Load): void {
    for (let period = load.start; period < readyAt(load); period++)
      this.set(this.occupants[load.autoclave], period, undefined);
  }

  /** Puts down a new or lifted load, and pushes those in its way earlier (-1) or later (1). Undo it if that fails. */
  place(load: Load, autoclave: number, start: number, push: number): boolean {
    const { duration, runCosts } = load.cure;
    if (start < 0 || start + duration >= this.data.periods || runCosts[autoclave] === Infinity) return false;
    this.set(load, 'autoclave', autoclave);
    this.set(load, 'start', start);
    if (this.room(load) < 0) return false;
    const row = this.occupants[autoclave];
    const displaced = [...new Set(row.slice(start, start + duration))].filter((other) => other !== undefined);
    for (const other of displaced) this.lift(other);
    for (let period = start; period < start + duration; period++) this.set(row, period, load);
    let neighbour = load;
    for (const other of push < 0 ? displaced.reverse() : displaced) {
      const next = push < 0 ? neighbour.start - other.cure.duration : readyAt(neighbour);
      if (!this.place(other, autoclave, next, push)) return false;
      neighbour = other;
    }
    return true;
  }

  /** Keeps the changes that `change` makes only if it returns true. */
  attempt(change: () => boolean): boolean {
    const mark = this.journal.length;
    const isKept = change();
    while (!isKept && this.journal.length > mark) this.journal.pop()?.();
    return isKept;
  }

  forget(): void {
    this.journal.length = 0;
  }

  /** When the unit is best assembled; `periods` if it never is. */
  assemblyOf({ trays, due, product }: Unit): number {
    let [ready, holding] = [0, 0];
    for (const { load, holdingCost } of trays) {
      ready = Math.max(ready, load ? readyAt(load) : this.data.periods);
      holding += holdingCost;
    }
    return holding <= this.data.products[product].holdingCost ? Math.max(ready, due) : ready;
  }

  plan(): CuringPlan {
    const { autoclaves, parts, products, periods } = this.data;
    const loads = this.cures.flatMap((cure) => cure.loads).sort((one, other) => one.start - other.start);
    const assembled = groupBy(this.units, (unit) => this.assemblyOf(unit));
    return {
      loads: loads.flatMap(({ autoclave, start, trays }) =>
        [...groupBy(trays, ({ part }) => part)].map(([part, { length }]) => ({
          autoclave: autoclaves[autoclave].autoclave,
          period: start + 1,
          part: parts[part].part,
          quantity: length,
        })),
      ),
      lots: range(periods).flatMap((period) =>
        [...groupBy(assembled.get(period) ?? [], ({ product }) => product)].map(([product, { length }]) => ({
          period: period + 1,
          product: products[product].product,
          quantity: length,
        })),
      ),
    };
  }

  /** Takes over a plan's loads. Each part goes to the units in the order that the plan assembles them. */
  adopt(plan: CuringPlan): void {
    const { autoclaves, parts, products, periods } = this.data;
    const lots = unitsByPeriod(products, periods, plan.lots);
    const assembled = this.units.map((unit) => {
      const period = lots[unit.product].findIndex((left) => left > 0);
      if (period >= 0) lots[unit.product][period]--;
      return { unit, period: period < 0 ? periods : period };
    });
    const lastFirst = assembled.sort((one, other) => other.period - one.period).flatMap(({ unit }) => unit.trays);
    const waiting = groupBy(lastFirst, ({ part }) => part);
    const [partNamed, autoclaveNamed] = [indexBy(parts, 'part'), indexBy(autoclaves, 'autoclave')];
    for (const row of plan.loads.toSorted((one, other) => one.period - other.period)) {
      const [autoclave, start] = [autoclaveNamed(row.autoclave), row.period - 1];
      const own = waiting.get(partNamed(row.part)) ?? [];
      for (const tray of own.splice(Math.max(0, own.length - row.quantity))) {
        const load = this.occupants[autoclave][start] ?? { cure: tray.cure, autoclave, start, trays: [] };
        if (load.trays.length > 0 || this.place(load, autoclave, start, 1)) this.put(tray, load);
      }
    }
  }

  private set<Owner, Key extends keyof Owner>(owner: Owner, key: Key, value: Owner[Key]): void {
    const before = owner[key];
    this.journal.push(() => {
      owner[key] = before;
    });
    owner[key] = value;
  }
}

export function trayCount(data: CuringData): number {
  const due = unitsByPeriod(data.products, data.periods, data.demand).map(sum);
  const trays = billMatrix(data).map((row) => sum(row.map((quantity, product) => quantity * due[product])));
  return sum(due) + sum(trays);
}

function without<Item>(items: Item[], item: Item): Item[] {
  return items.filter((other) => other !== item);
}
