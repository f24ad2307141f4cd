import { now } from '../../support/time.ts';
import type { Pack, PackResult } from '../pack.ts';

/** One pack, from when the method hands it over until its result is in. */
export class Trip {
  readonly result: Promise<PackResult | undefined>;
  end: (result: PackResult | undefined) => void = () => {};
  /** Undefined while it waits for a seat. */
  sentAt?: number;
  /** The latest copy, and when a worker was first heard to be on that. */
  copy = 0;
  claimedAt?: number;
  /** The last report that came from the store, so that it counts as a sign of life only once. */
  claimSerial = 0;
  hasBackup = false;
  /** How often the latest copy has been sent again. */
  repeats = 0;
  silentSeconds = 0;
  /** A worker died that may have held it. It could kill the orchestrator too. */
  isSuspect = false;
  /** The store may have its claims and result. */
  isStored = false;

  constructor(
    readonly id: string,
    readonly pack: Pack,
  ) {
    this.result = new Promise((resolve) => {
      this.end = resolve;
    });
  }

  /** How many workers it takes up. */
  get seats(): number {
    return this.sentAt === undefined ? 0 : 1 + Number(this.hasBackup);
  }

  /** A worker is on its latest copy. */
  showLife(): void {
    this.silentSeconds = 0;
    this.claimedAt ??= now();
  }

  startCopy(): void {
    Object.assign(this, { copy: this.copy + 1, claimedAt: undefined, claimSerial: 0, repeats: 0, silentSeconds: 0 });
  }
}
