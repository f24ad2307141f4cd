import type { Random } from '../../support/random.ts';
import type { Incumbent } from '../method.ts';

/** A position that so many rounds of tasks have passed by is of another temperature, and its cost says nothing. */
const roundsToStale = 2;

/** Where the chains stand, and who meets whom. */
export class Population {
  private tasks = 0;
  private readonly reachedAt = new WeakMap<Incumbent, number>();
  /** The chain that ended a task last, until any starts one. */
  private freshest?: number;

  constructor(readonly positions: (Incumbent | undefined)[]) {}

  record(chain: number, end: Incumbent): void {
    this.positions[chain] = end;
    this.reachedAt.set(end, ++this.tasks);
    this.freshest = chain;
  }

  /**
   * For a chain that starts a task, among `count`. Its rival is drawn at random and is not the leader, so that good
   * plans spread slowly enough to be combined.
   */
  pair(chain: number, count: number, random: Random): { own?: Incumbent; rival?: Incumbent } {
    const { positions, freshest = chain } = this;
    // While other methods hold workers, chains would take turns. One long chain is better than two of half the length.
    [positions[chain], positions[freshest]] = [positions[freshest], positions[chain]];
    this.freshest = undefined;
    const isFresh = (position?: Incumbent): boolean =>
      position !== undefined && this.tasks - (this.reachedAt.get(position) ?? 0) <= roundsToStale * count;
    const rival = random.pick(positions.filter((other, index) => index !== chain && index < count && isFresh(other)));
    return isFresh(positions[chain]) || !rival ? { own: positions[chain], rival } : { own: rival };
  }
}
