import * as tolerance from '../../model/tolerances.ts';
import { now } from '../../support/time.ts';
import type { Context } from '../method.ts';
import type { Plan } from '../problem.ts';
import type { Walker } from './landscape.ts';

const secondsBetweenOffers = 0.2;
/** Writing out a large plan takes as long as hundreds of moves, so that and offering each get this share of the time. */
const timeShare = 0.05;
/** What is always granted for writing out plans, so that a small problem misses no record. */
const spareSeconds = 0.01;

/** Offers the best plans that a walker passes. */
export class RecordKeeper {
  private unpublished?: Plan;
  private nextOffer = 0;
  private nextWriting = now() - spareSeconds / timeShare;
  private isWriting = true;

  constructor(
    private readonly walker: Walker,
    private readonly context: Context,
    private record: number,
  ) {}

  afterMove(): void {
    const { cost } = this.walker;
    if (!this.isWriting || !(cost < this.record - tolerance.rounding * Math.abs(cost))) return;
    const started = now();
    this.record = cost;
    this.unpublished = this.walker.plan();
    this.nextWriting += (now() - started) / timeShare;
    this.isWriting = this.nextWriting <= started;
  }

  /** Call it now and then. */
  tick(time: number): void {
    this.isWriting = this.nextWriting <= time;
    if (!this.unpublished || time < this.nextOffer) return;
    this.publish();
    this.nextOffer = time + Math.max(secondsBetweenOffers, (now() - time) / timeShare);
  }

  finish(): void {
    this.isWriting = true;
    this.afterMove();
    this.publish();
  }

  private publish(): void {
    if (this.unpublished) this.context.offer(this.unpublished);
    this.unpublished = undefined;
  }
}
