/** Units that enter stock in a period. */
export interface Delivery {
  period: number;
  quantity: number;
  /** When the last of them is there. */
  end: number;
  /** When so many of them are, if that can be sooner. */
  timeOf?(units: number): number;
}

/** When one product's units come into being, counted from the start of the horizon. */
export class Supply {
  private readonly deliveries: Delivery[] = [];

  constructor(private readonly noise: number) {}

  add(delivery: Delivery): void {
    if (delivery.quantity <= 0) return;
    this.deliveries.splice(this.deliveries.findLastIndex(({ end }) => end <= delivery.end) + 1, 0, delivery);
  }

  /** A time by which `units` have entered in all, from the deliveries up to `period`. Undefined if those fall short. */
  timeOf(units: number, period: number): number | undefined {
    let [missing, time] = [units, 0];
    for (const { period: own, quantity, end, timeOf } of this.deliveries) {
      if (missing <= this.noise) break;
      if (own > period) continue;
      time = Math.max(time, missing < quantity && timeOf ? timeOf(missing) : end);
      missing -= quantity;
    }
    return missing <= this.noise ? time : undefined;
  }
}
