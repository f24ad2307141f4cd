import { trialLp } from '../../../../lp/trial-lp.ts';
import type { Formulation } from '../../../../methods/problem.ts';
import { type Landscape, MoveMix } from '../../../../methods/search/index.ts';
import { tagOf } from '../../../../model/model.ts';
import { assembliesFirst } from '../../../../planning/bills.ts';
import { unitsByPeriod } from '../../../../planning/common-tables.ts';
import { groupBy, mean, sum } from '../../../../support/arrays.ts';
import { once } from '../../../../support/once.ts';
import type { Random } from '../../../../support/random.ts';
import { indexBy } from '../../../../tables/schema.ts';
import type { Flips, Setups } from '../moves.ts';
import type { LotsData, LotsPlan } from '../schema.ts';
import { SetupWalker } from '../setup-walker.ts';
import { type Draw, levelMoves } from './moves.ts';
import { type QuantityLp, quantityLp } from './quantity-lp.ts';

/** More followers than this would make a move as slow as a fresh solve. */
const mostRelated = 12;
/** What a move costs hangs mostly on the setups within so many periods. */
const reach = 2;
/** But not only, so a refused move is now and then tried all the same. */
const secondChance = 0.03;
const mostRefusals = 200_000;

export function levelsLandscape(data: LotsData, plain: () => Formulation<LotsPlan>): Landscape<LotsPlan> {
  const layout = once(() => quantityLp(plain().model));
  const related = once(() => relatedSetups(data, plain(), layout()));
  return {
    temperatures(cost) {
      const first = firstTemperature(data, cost) || 1;
      return { first, last: first / 10 };
    },
    enter(plan) {
      const setups = plan ? setupsIn(plan, plain(), layout()) : layout().setups.map((columns) => columns.map(() => 1));
      return new LevelsWalker(plain(), layout(), setups, related()).startedAt(undefined);
    },
  };
}

function setupsIn(plan: LotsPlan, plain: Formulation<LotsPlan>, { setups }: QuantityLp): Setups {
  const values = plain.encode?.(plan) ?? [];
  return setups.map((columns) => columns.map((column) => values[column]));
}

class LevelsWalker extends SetupWalker {
  /** By column. */
  private readonly isOpen: Uint8Array;
  private readonly mix: MoveMix<Draw>;
  /** By move and the setups around it, a rise of the cost that it has been seen to exceed. */
  private readonly refusals = new Map<number, number>();

  constructor(
    private readonly plain: Formulation<LotsPlan>,
    private readonly layout: QuantityLp,
    setups: Setups,
    related: number[][],
  ) {
    const [lower, upper] = [layout.model.lower.slice(), layout.model.upper.slice()];
    const isOpen = new Uint8Array(lower.length);
    for (const [owner, columns] of layout.setups.entries()) {
      for (const [period, column] of columns.entries())
        isOpen[column] = lower[column] = upper[column] = setups[owner][period];
    }
    for (const lot of layout.byLot.keys()) upper[lot] = largestLot(layout, lot, isOpen);
    super(trialLp({ ...layout.model, lower, upper }), setups, related);
    this.isOpen = isOpen;
    this.mix = new MoveMix(levelMoves(setups, related));
  }

  override step(random: Random, threshold: number): void {
    const { cost, refusals } = this;
    this.mix.play((draw) => {
      const flips = this.setups.length > 0 ? this.ifInWindow(draw(random)) : undefined;
      if (!flips) return 0;
      const key = keyOf(flips, this.setups);
      if (threshold - cost <= (refusals.get(key) ?? -Infinity) && !random.chance(secondChance)) return 0;
      if (refusals.size > mostRefusals) refusals.clear();
      if (!this.attempt(flips, threshold)) refusals.set(key, Math.max(threshold - cost, refusals.get(key) ?? 0));
      return cost - this.cost;
    });
  }

  plan(): LotsPlan {
    return this.plain.decode(this.plain.model.cost.map((_, column) => this.lp.value(column)));
  }

  protected setupsOf(plan: LotsPlan): Setups {
    return setupsIn(plan, this.plain, this.layout);
  }

  protected reopen(flips: Flips): number {
    const { layout, lp, isOpen } = this;
    for (const [owner, period] of flips) {
      const setup = layout.setups[owner][period];
      lp.setColumnBounds(setup, isOpen[setup], isOpen[setup]);
      for (const { lot } of layout.bySetup.get(setup) ?? [])
        lp.setColumnBounds(lot, 0, largestLot(layout, lot, isOpen));
    }
    return 0;
  }

  protected override flip(flips: Flips): void {
    super.flip(flips);
    for (const [owner, period] of flips) this.isOpen[this.layout.setups[owner][period]] ^= 1;
  }
}

/** A hash of the move and of the setups near it. */
function keyOf(flips: Flips, setups: Setups): number {
  const periods = flips.map(([, period]) => period);
  const [first, end] = [Math.max(0, Math.min(...periods) - reach), Math.max(...periods) + reach + 1];
  const moved = flips.map(([owner, period]) => owner + setups.length * period).sort((one, other) => one - other);
  const numbers = moved.concat(setups.flatMap((own) => own.slice(first, end)));
  return numbers.reduce((hash, number) => (Math.imul(hash, 0x01000193) + number + (hash >>> 15)) | 0, 1);
}

function largestLot({ byLot }: QuantityLp, lot: number, isOpen: Uint8Array): number {
  return (byLot.get(lot) ?? []).reduce((most, { setup, units }) => Math.min(most, units * isOpen[setup]), Infinity);
}

/** By product or family, the nearest others with a product above or below one of its own in the bills of materials. */
function relatedSetups(data: LotsData, { model }: Formulation<LotsPlan>, { setups, bySetup }: QuantityLp): number[][] {
  const positionOf = indexBy(data.products, 'product');
  const members = setups.map(
    (columns) =>
      new Set(
        columns.flatMap((setup) => bySetup.get(setup) ?? []).map(({ lot }) => tagOf(model.columnTags, 'product', lot)),
      ),
  );
  const owners = groupBy(
    members.flatMap((products, owner) => [...products].map((product) => ({ product, owner }))),
    ({ product }) => product,
  );
  const steps = (['product', 'component'] as const).map((from, _, ends) => ({
    rows: groupBy(data.components, (row) => positionOf(row[from])),
    to: ends[Number(from === 'product')],
  }));
  return members.map((products, own) => {
    const found = new Set<number>();
    for (const { rows, to } of steps) {
      const reached = new Set(products);
      const near = new Set([own]);
      for (const product of reached) {
        if (near.size > mostRelated / 2) break;
        for (const { owner } of owners.get(product) ?? []) near.add(owner);
        for (const row of rows.get(product) ?? []) reached.add(positionOf(row[to]));
      }
      for (const owner of near) if (owner !== own) found.add(owner);
    }
    return [...found].slice(0, mostRelated);
  });
}

/**
 * A setup with a price is weighed against holding a period's needs. One that only takes hours is worth what the lack
 * of hours causes, which shows in the `cost` of a plan.
 */
function firstTemperature(data: LotsData, cost: number | undefined): number {
  const { products, families } = data;
  const positionOf = indexBy(products, 'product');
  const needs = unitsByPeriod(products, data.periods, data.demand).map(mean);
  const partsOf = groupBy(data.components, ({ product }) => product);
  for (const product of assembliesFirst(data)) {
    for (const { component, quantity } of partsOf.get(product) ?? [])
      needs[positionOf(component)] += quantity * needs[positionOf(product)];
  }
  const holding = products.map(({ holdingCost }, product) => holdingCost * needs[product]);
  const membersOf = groupBy(products.keys(), (product) => products[product].family);
  const setups = [
    ...products.map((row, product) => ({ ...row, held: holding[product] })),
    ...families.map((row) => ({ ...row, held: sum((membersOf.get(row.family) ?? []).map((one) => holding[one])) })),
  ].filter(({ setupHours, setupCost }) => setupHours + setupCost > 0);
  const perSetup = cost && cost / (setups.length * data.periods);
  return mean(
    setups.map(({ setupCost, held }) =>
      setupCost > 0 ? 0.3 * Math.min(setupCost, held || setupCost) : perSetup ? 2.5 * perSetup : held,
    ),
  );
}
