import type { SparseVector } from '../../model/model.ts';
import { valueAt } from '../../model/sparse.ts';

/** Holds where an integer variable of a block is at least `threshold` (`above`), or else where it is less. */
export interface ComponentBound {
  variable: number;
  threshold: number;
  above: boolean;
}

/** The solutions of a block that keep all these bounds. Identical blocks branch on how many copies lie in a box. */
export type Box = ComponentBound[];

export function keeps({ threshold, above }: ComponentBound, value: number): boolean {
  return value >= threshold === above;
}

export function inBox(box: Box, point: SparseVector): boolean {
  return box.every((component) => keeps(component, valueAt(point, component.variable)));
}

export function boxKey(block: number, box: Box): string {
  return `${block}:${box.map(({ variable, threshold, above }) => `${variable}${above ? '≥' : '<'}${threshold}`)}`;
}
