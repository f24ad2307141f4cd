import { mean, sum } from '../../../support/arrays.ts';

/** A mean and its 95% confidence interval. */
export interface Estimate {
  mean: number;
  low: number;
  high: number;
}

/** The 97.5% quantile of Student's t for 1, 2, ... degrees of freedom. */
const quantiles = [12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262];

/** From two or more independent observations. */
export function estimate(observations: number[]): Estimate {
  const centre = mean(observations);
  const freedom = observations.length - 1;
  const variance = sum(observations.map((value) => (value - centre) ** 2)) / freedom;
  // Past the table, its expansion in 1 / freedom is right to three digits.
  const quantile = quantiles.at(freedom - 1) ?? 1.96 + 2.38 / freedom + 3 / freedom ** 2;
  const margin = quantile * Math.sqrt(variance / observations.length);
  return { mean: centre, low: centre - margin, high: centre + margin };
}
