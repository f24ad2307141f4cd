import { groupBy, range } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import type { Setup } from './levels.ts';

const levelWeights = [4, 2, 1];

/** Draws moves on a grid of setups, in which each row is one thing in every period. A move is the setups to flip. */
export class Moves {
  private readonly rowOf = new Map<Setup, Setup[]>();
  /** By level, from 1. */
  private readonly rows: Setup[][][];

  constructor(
    setups: Setup[],
    private readonly open: ReadonlySet<Setup>,
  ) {
    const rows = [...groupBy(setups, ({ key }) => key.split(' in ')[0]).values()];
    for (const row of rows) for (const setup of row) this.rowOf.set(setup, row);
    this.rows = range(4).map((level) => rows.filter((row) => row[0].level === level));
  }

  draw(random: Random): Setup[] {
    if (this.open.size === 0) return [];
    // Products have most of the setups, but the others cost far more each.
    const open = [...this.open];
    const setup = open[random.weighted(open.map(({ level }) => levelWeights[level - 1]))];
    const move = random.next();
    if (move < 0.15) return [setup];
    if (setup.level === 3) return this.productMove(setup, random);
    return setup.level === 2 ? this.patternMove(setup, random) : this.objectMove(setup, random);
  }

  private productMove(setup: Setup, random: Random): Setup[] {
    const near = this.near(setup, random);
    const move = random.next();
    if (move < 0.15) return this.opened([near]);
    if (move < 0.55) return [setup, ...this.opened([near])];
    if (move < 0.8) {
      // The next lot follows, or gives way.
      const next = this.nextOpen(setup, random);
      const moved = next && random.chance(0.6) ? [this.near(next, random)] : [];
      return [setup, ...(next ? [next] : []), ...this.opened([near, ...moved])];
    }
    // Where hours are short, another product has to move the other way.
    const others = this.openIn(near.period, 3);
    const other = others.length > 0 ? random.pick(others) : setup;
    return [setup, other, ...this.opened([near, this.in(other, setup.period)])];
  }

  private patternMove(setup: Setup, random: Random): Setup[] {
    const busy = random.pick([...this.open].filter(({ level }) => level < 3)).period;
    const another = random.pick(this.rows[2]);
    const move = random.next();
    if (move < 0.3) return [setup, ...this.opened([this.in(setup, busy)])];
    if (move < 0.4) return [setup, ...this.opened([this.near(setup, random)])];
    if (move < 0.55) return this.opened([this.in(setup, busy)]);
    if (move < 0.7) {
      const twin = this.nextOpen(setup, random);
      return [setup, ...(twin ? [twin] : []), ...this.opened([this.in(setup, busy)])];
    }
    if (move < 0.9) return [setup, ...this.opened([another[setup.period]])];
    return this.opened([another[busy]]);
  }

  /** Objects are dear to hold, so the period's patterns move with them. */
  private objectMove(setup: Setup, random: Random): Setup[] {
    const { period } = this.near(setup, random);
    const patterns = this.openIn(setup.period, 2);
    const move = random.next();
    if (move < 0.2) return [setup, ...this.opened([random.pick(this.rows[1])[setup.period]])];
    if (move < 0.3) return this.opened([random.pick(this.rows[1])[period]]);
    const splits = move < 0.65;
    const moved = splits ? patterns.filter(() => random.chance(0.3)) : patterns;
    const arriving = [setup, ...moved].map((each) => this.in(each, period));
    return [...(splits ? [] : [setup]), ...moved, ...this.opened(arriving)];
  }

  private in(setup: Setup, period: number): Setup {
    return this.rowOf.get(setup)?.[period] ?? setup;
  }

  private near(setup: Setup, random: Random): Setup {
    return this.in(setup, setup.period + random.pick([-3, -2, -1, -1, -1, 1, 1, 1, 2, 3]));
  }

  /** The nearest open setup of the same thing, before or after. */
  private nextOpen(setup: Setup, random: Random): Setup | undefined {
    const row = (this.rowOf.get(setup) ?? []).filter((other) => this.open.has(other));
    return row[row.indexOf(setup) + random.pick([-1, 1])];
  }

  private openIn(period: number, level: number): Setup[] {
    return this.rows[level].map((row) => row[period]).filter((setup) => this.open.has(setup));
  }

  private opened(setups: Setup[]): Setup[] {
    return setups.filter((setup) => !this.open.has(setup));
  }
}
