import type { Model } from '../../model/model.ts';
import { range } from '../../support/arrays.ts';
import type { Decomposition, Family } from './decomposition.ts';

/** A working copy of a family's template that holds one member at a time. */
export class Member {
  readonly model: Model;
  weight = 0;
  private readonly data: Float64Array;
  private readonly targets: Float64Array[];

  constructor(private readonly family: Family) {
    const { model } = family;
    const offset = new Float64Array(1);
    const own = {
      cost: model.cost.slice(),
      lower: model.lower.slice(),
      upper: model.upper.slice(),
      rowLower: model.rowLower.slice(),
      rowUpper: model.rowUpper.slice(),
    };
    this.model = { ...model, ...own, rows: { ...model.rows, values: model.rows.values.slice() } };
    const fields = { ...own, entry: this.model.rows.values, offset };
    this.targets = family.varying.map(({ field }) => fields[field]);
    this.data = new Float64Array(family.varying.length);
  }

  load(index: number): void {
    const { data, targets, family } = this;
    this.weight = family.member(index, data);
    for (let at = 0; at < data.length; at++) {
      if (family.varying[at].field === 'offset') this.model.offset = data[at];
      else targets[at][family.varying[at].index] = data[at];
    }
  }
}

export function memberCount({ families }: Decomposition): number {
  return families.reduce((total, { count }) => total + count, 0);
}

export function hasIntegers({ model, links }: Family): boolean {
  return model.integer.includes(1, links.length);
}

/**
 * The links on which a family depends, if they are all binary. Only then can a cut be exact for integer recourse.
 * Links that the master fixes are left out.
 */
export function binaryLinks({ model, links }: Family, master: Model): number[] | undefined {
  const used = new Set(model.rows.indices);
  const free = range(links.length).filter(
    (link) => used.has(link) && master.lower[links[link]] < master.upper[links[link]],
  );
  const isBinary = (column: number): boolean =>
    master.integer[column] === 1 && master.lower[column] >= 0 && master.upper[column] <= 1;
  return free.every((link) => isBinary(links[link])) ? free : undefined;
}
