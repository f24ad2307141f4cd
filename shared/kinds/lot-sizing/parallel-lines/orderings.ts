import { type Decision, mostFractional, type Ordering } from '../../../methods/windows/index.ts';
import { mean, range, sum } from '../../../support/arrays.ts';
import type { Plant } from './plant.ts';
import { makersOf } from './stock.ts';

/** Strategies S1 to S11 of Araujo et al. (2021), by number and by name. */
export function paperOrderings(plant: Plant): Record<string, Ordering> {
  const { products, machines } = plant;
  const makers = products.map((_, product) => makersOf(plant, product));
  const periodDemand = range(plant.periods).map((period) => sum(products.map(({ demand }) => demand[period]))); // (22)
  const productDemand = products.map(({ demand }) => sum(demand)); // (17)
  const flexibility = makers.map(({ length }) => length); // (18)
  // (19) is undefined for a product with one machine. It has most to lose by waiting, so it goes first.
  const discrepancy = makers.map((own) => {
    const [best, second] = own
      .map(({ machine, setup }) => machines[machine].setups[setup].hoursPerUnit)
      .sort((one, other) => one - other);
    return own.length > 1 ? second - best : Number.MAX_VALUE;
  });
  const criticality = machines.map(
    ({ setups }) => machines.length - Math.min(...setups.map(({ product }) => flexibility[product])),
  ); // (20)
  const slowness = machines.map(({ setups }) =>
    mean(setups.map(({ hoursPerUnit, unitCost }) => hoursPerUnit + unitCost)),
  ); // (21)
  const influence = machines.map(
    ({ setups, changeoverCost }) =>
      new Map(setups.map(({ product, unitCost }, setup) => [product, sum(changeoverCost[setup]) + unitCost])),
  );

  const strategies = (tieBreak: 'influence' | 'fractionality'): Record<string, Ordering> => {
    /** Ties go to the more influential or the more fractional setup, then in order of product, machine and time. */
    const sortedBy = (criteria: (tag: Decision['tag']) => (number | undefined)[]): Ordering => ({
      key: ({ tag, fractionality }) => [
        // A decision without the tag, such as a full period's flag, waits until last.
        ...criteria(tag).map((value) => (value === undefined || Number.isNaN(value) ? Infinity : value)),
        tieBreak === 'fractionality' ? -fractionality : -(influence[tag('machine')].get(tag('product')) ?? 0),
        ...['product', 'machine', 'period', 'subperiod'].map(tag),
      ],
      dynamic: tieBreak === 'fractionality',
    });
    return {
      chronological: sortedBy((tag) => [tag('period'), tag('subperiod')]),
      'busy-periods': sortedBy((tag) => [-periodDemand[tag('period')], tag('period'), tag('subperiod')]),
      'most-demanded': sortedBy((tag) => [-productDemand[tag('product')]]),
      'least-demanded': sortedBy((tag) => [productDemand[tag('product')]]),
      'least-flexible': sortedBy((tag) => [flexibility[tag('product')]]),
      'most-discrepant': sortedBy((tag) => [-discrepancy[tag('product')]]),
      // The paper calls S7 "less efficient first", but its rising order of (21) puts the fast, cheap machines first.
      'fast-machines': sortedBy((tag) => [slowness[tag('machine')]]),
      'slow-machines': sortedBy((tag) => [-slowness[tag('machine')]]),
      'critical-machines': sortedBy((tag) => [-criticality[tag('machine')]]),
      'most-fractional': mostFractional,
      'most-influential': sortedBy(() => []),
    };
  };
  const numbered = (orderings: Ordering[], suffix = ''): Record<string, Ordering> =>
    Object.fromEntries(orderings.map((ordering, index) => [`S${index + 1}${suffix}`, ordering]));
  const usual = strategies('influence');
  return {
    ...usual,
    ...numbered(Object.values(usual)),
    ...numbered(Object.values(strategies('fractionality')).slice(0, 9), '+S10'),
  };
}
