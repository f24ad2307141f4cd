import type { Basis } from '../../lp/node-simplex/basis.ts';
import type { Model } from '../../model/model.ts';
import type { Branched } from '../tree/pseudocosts.ts';

/** A node, for any worker to take up. Without any of this it is the root. */
export interface NodeData {
  /** By variable: its side in the parent's basis, plus `fixedLow` or `fixedHigh` if it is fixed at a bound of the root. */
  states?: Int8Array;
  /** Column, lower bound and upper bound of each other integer that has been narrowed. */
  ranges?: number[];
  branched?: Branched;
}

const [fixedLow, fixedHigh] = [4, 8];
/** Lifts a side from -1, 0 or 1 into the two lowest bits. */
const sideShift = 1;

export function pack(basis: Basis, branched?: Branched): NodeData {
  const { lower, upper, model } = basis;
  const states = basis.sides();
  const ranges: number[] = [];
  for (let variable = 0; variable < states.length; variable++) states[variable] += sideShift;
  for (let column = 0; column < basis.columnCount; column++) {
    if (lower[column] === model.lower[column] && upper[column] === model.upper[column]) continue;
    if (upper[column] === model.lower[column]) states[column] += fixedLow;
    else if (lower[column] === model.upper[column]) states[column] += fixedHigh;
    else ranges.push(column, lower[column], upper[column]);
  }
  return { states, ranges, branched };
}

export function boundsOf(model: Model, { states, ranges = [] }: NodeData): Pick<Model, 'lower' | 'upper'> {
  const [lower, upper] = [model.lower.slice(), model.upper.slice()];
  for (let column = 0; states && column < lower.length; column++) {
    if (states[column] & fixedLow) upper[column] = lower[column];
    else if (states[column] & fixedHigh) lower[column] = upper[column];
  }
  for (let at = 0; at < ranges.length; at += 3)
    [lower[ranges[at]], upper[ranges[at]]] = [ranges[at + 1], ranges[at + 2]];
  return { lower, upper };
}

export function unpack(basis: Basis, data: NodeData): void {
  const { lower, upper } = boundsOf(basis.model, data);
  basis.load(
    lower,
    upper,
    data.states?.map((state) => (state & 3) - sideShift),
  );
}
