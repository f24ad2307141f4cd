import { periodHours } from '../../../planning/calendar.ts';
import { unitsByPeriod } from '../../../planning/common-tables.ts';
import { range, sum, zeros } from '../../../support/arrays.ts';
import { indexBy } from '../../../tables/schema.ts';
import { type Loading, loadingsOf } from './loadings.ts';
import { arrangementNames, type PulpData } from './schema.ts';

/** An instance by position, as the models and the search see it. Periods count from 0. */
export interface Line {
  data: PulpData;
  /** By period. */
  hours: number[];
  /** By product and period. */
  demand: number[][];
  arrangements: string[];
  /** By arrangement, from the narrowest lane. */
  laneWidths: number[][];
  /** By pair of arrangements. */
  changeoverHours: number[][];
  changeoverCost: number[][];
  incompatible: [number, number][];
  /** By conveyor. Conveyors with as many faces share one list. */
  loadings: Loading[][];
  /** Whether arrangements must ascend along the conveyors. */
  orderedConveyors: boolean;
}

export function lineOf(data: PulpData, orderedConveyors = false): Line {
  const arrangements = arrangementNames(data);
  const laneWidths = arrangements.map((name) =>
    data.arrangements
      .flatMap(({ arrangement, width, lanes }) => (arrangement === name ? range(lanes).map(() => width) : []))
      .sort((one, other) => one - other),
  );
  const byPair = (column: 'hours' | 'cost'): number[][] => {
    const matrix = zeros(arrangements.length, arrangements.length);
    for (const row of data.changeovers)
      matrix[arrangements.indexOf(row.from)][arrangements.indexOf(row.to)] = row[column];
    return matrix;
  };
  const hours = periodHours(data);

  const productNamed = indexBy(data.products, 'product');
  const incompatible = data.incompatible.map(({ product, other }): [number, number] => [
    productNamed(product),
    productNamed(other),
  ]);
  const isCompatible = ({ lanes }: Loading): boolean =>
    incompatible.every(([one, other]) => lanes[one] === 0 || lanes[other] === 0);
  const byFaces = new Map<number, Loading[]>();
  for (const faces of new Set(data.conveyors.map((conveyor) => conveyor.faces)))
    byFaces.set(faces, loadingsOf(data, laneWidths, faces).filter(isCompatible));
  return {
    data,
    hours,
    demand: unitsByPeriod(data.products, data.periods, data.demand),
    arrangements,
    laneWidths,
    changeoverHours: byPair('hours'),
    changeoverCost: byPair('cost'),
    incompatible,
    loadings: data.conveyors.map(({ faces }) => byFaces.get(faces) ?? []),
    orderedConveyors,
  };
}

/** A measure of size: the loadings of all conveyors in all the runs that there can be. */
export function loadingChoices({ data, loadings }: Line): number {
  return data.periods * data.runsPerPeriod * sum(loadings.map(({ length }) => length));
}
