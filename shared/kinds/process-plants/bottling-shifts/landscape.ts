import type { Landscape, Walker } from '../../../methods/search/index.ts';
import { mean, range, sum } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import { now } from '../../../support/time.ts';
import { idle, neighbourOf, type Programme } from './moves.ts';
import { type Plant, planOf, type Roster, rosterOf, shiftOf, shiftsPerDay } from './plant.ts';
import type { BottlingPlan } from './schema.ts';
import type { Allotment } from './totals.ts';

export function bottlingLandscape(plant: Plant): Landscape<BottlingPlan> {
  return {
    temperatures: () => temperaturesOf(plant),
    enter: (plan) => new ProgrammeWalker(plant, programmeOf(plant, plan ?? { staffing: [], lots: [] })),
  };
}

/** They follow the worth of a period's output, and go down to the cost of an hour if all demand might be met. */
export function temperaturesOf({ lines, products, days, crews, hoursPerPeriod, hourCost }: Plant): {
  first: number;
  last: number;
} {
  const worths = lines.flatMap(({ products: own, rates }) =>
    own.map(
      (product) => products[product].shortageCost * Math.min(products[product].demand, hoursPerPeriod * rates[product]),
    ),
  );
  const worth = Math.max(mean(worths), hourCost * hoursPerPeriod) || 1;
  const hoursNeeded = sum(
    products.map(({ demand }, product) => demand / (Math.max(...lines.map(({ rates }) => rates[product])) || Infinity)),
  );
  const last = 0.01 * worth;
  return { first: 0.5 * worth, last: hoursNeeded < 8 * days * crews ? Math.min(last, 0.2 * hourCost || last) : last };
}

const mostOrders = 300;

/** One run for each allotted product, in the best of some random orders. Orders differ mainly in their clashes. */
export function arranged(
  plant: Plant,
  shifts: number[],
  allotment: Allotment,
  random: Random,
  seconds: number,
): BottlingPlan {
  const drawn = (): ProgrammeWalker =>
    new ProgrammeWalker(
      plant,
      allotment.map((own, line) => {
        const filled = random.shuffled(own).flatMap(({ product, periods }) => new Array<number>(periods).fill(product));
        return range(plant.days * shifts[line] * plant.periodsPerShift).map((at) => filled[at] ?? idle);
      }),
    );
  const deadline = now() + seconds;
  let best = drawn();
  for (let order = 1; order < mostOrders && now() < deadline; order++) {
    const walker = drawn();
    if (walker.cost < best.cost) best = walker;
  }
  return best.plan();
}

/** Moves only pass crews from line to line, so those that the plan leaves over go to the lines with the fewest. */
function programmeOf(plant: Plant, plan: BottlingPlan): Programme {
  const { shifts, slots } = rosterOf(plant, plan);
  for (let spare = Math.min(plant.crews, shiftsPerDay * shifts.length) - sum(shifts); spare > 0; spare--)
    shifts[shifts.indexOf(Math.min(...shifts))]++;
  return slots.map((own, line) =>
    own
      .filter((_, period) => shiftOf(plant, period) < shifts[line])
      .map(({ product, isFilling }) => (isFilling ? product : idle)),
  );
}

/**
 * Every programme stands for a plan: a line that finds its mould or syrup taken by the lines before it stays idle, and
 * a changeover is made in the period before its lot if the line is idle then.
 */
class ProgrammeWalker implements Walker<BottlingPlan> {
  cost: number;
  /** By line and period: what was filled in the programme that was costed last. */
  private readonly filled: Int32Array[];
  private readonly made: Float64Array;

  constructor(
    private readonly plant: Plant,
    private programme: Programme,
  ) {
    this.filled = plant.lines.map(() => new Int32Array(plant.periods));
    this.made = new Float64Array(plant.products.length);
    this.cost = this.costOf(programme);
  }

  step(random: Random, threshold: number): void {
    const programme = neighbourOf(this.plant, this.programme, random);
    const cost = this.costOf(programme);
    if (cost > threshold) return;
    this.programme = programme;
    this.cost = cost;
  }

  plan(): BottlingPlan {
    const { plant, programme } = this;
    this.costOf(programme);
    const slots: Roster['slots'] = this.filled.map((own, line) => {
      let product = plant.lines[line].products[0];
      return range(plant.periods).map((period) => {
        product = [own[period], own[period + 1] ?? idle, product].find((candidate) => candidate !== idle) ?? product;
        return { product, isFilling: own[period] !== idle };
      });
    });
    return planOf(plant, { shifts: programme.map(({ length }) => length / plant.days / plant.periodsPerShift), slots });
  }

  private costOf(programme: Programme): number {
    const { lines, products, days, periodsPerDay, hoursPerPeriod, changeovers, hourCost } = this.plant;
    const made = this.made.fill(0);
    let hours = 0;
    for (let line = 0; line < lines.length; line++) {
      const [own, filled, rates] = [programme[line], this.filled[line].fill(idle), lines[line].rates];
      const staffed = own.length / days;
      let setup = idle;
      for (let day = 0, at = 0; day < days; day++) {
        for (let period = day * periodsPerDay; at < (day + 1) * staffed; period++, at++) {
          const product = own[at];
          if (product === idle || !this.canFill(line, period, product)) continue;
          const changeover = setup === idle ? 0 : changeovers[setup][product];
          const isReady = period === 0 || filled[period - 1] === idle;
          made[product] += rates[product] * (hoursPerPeriod - (isReady ? 0 : changeover));
          hours += hoursPerPeriod + (isReady ? changeover : 0);
          filled[period] = setup = product;
        }
      }
    }
    let cost = hourCost * hours;
    for (let product = 0; product < products.length; product++)
      cost += products[product].shortageCost * Math.max(0, products[product].demand - made[product]);
    return cost;
  }

  private canFill(line: number, period: number, product: number): boolean {
    const { products, moulds, mostSyrups } = this.plant;
    const { mould, syrup } = products[product];
    let mouldsUsed = 0;
    let otherSyrups = 0;
    for (let other = 0; other < line; other++) {
      const rival = this.filled[other][period];
      if (rival === idle) continue;
      if (products[rival].mould === mould) mouldsUsed++;
      if (products[rival].syrup !== syrup && !this.hasSyrupBefore(other, period, products[rival].syrup)) otherSyrups++;
    }
    return mouldsUsed < moulds[mould] && otherSyrups < mostSyrups;
  }

  private hasSyrupBefore(line: number, period: number, syrup: number): boolean {
    for (let other = 0; other < line; other++) {
      const product = this.filled[other][period];
      if (product !== idle && this.plant.products[product].syrup === syrup) return true;
    }
    return false;
  }
}
