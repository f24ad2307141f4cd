import { InputError } from '../support/errors.ts';
import { limits } from '../support/limits.ts';
import { formatAmount } from '../support/words.ts';
import { type Model, type TagTable, untagged } from './model.ts';

export type Tags = Record<string, number>;
export type Term = readonly [coefficient: number, column: number];

export interface Variable {
  /** In an exported model its tags follow, as in `make[Tea,3]`. */
  name?: string;
  cost?: number;
  lower?: number;
  upper?: number;
  tags?: Tags;
}

/** Each column with the same coefficient. */
export function terms(columns: readonly number[], coefficient = 1): Term[] {
  return columns.map((column) => [coefficient, column]);
}

export function difference(column: number, other: number): Term[] {
  return [...terms([column]), [-1, other]];
}

export function scaled(row: readonly Term[], factor: number): Term[] {
  return row.map(([coefficient, column]) => [factor * coefficient, column]);
}

/** Builds a model row by row. Variables are non-negative unless told otherwise, and are known by their column. */
export class ModelBuilder {
  offset = 0;
  /** Of the costs as they are given. The built model minimises either way. */
  sense: 'minimise' | 'maximise' = 'minimise';
  private readonly variables: Variable[] = [];
  private readonly integers: number[] = [];
  private readonly rowLower: number[] = [];
  private readonly rowUpper: number[] = [];
  private readonly rowTags: (Tags | undefined)[] = [];
  private readonly rowStems: (string | undefined)[] = [];
  private readonly starts = [0];
  private readonly indices: number[] = [];
  private readonly values: number[] = [];
  private readonly latestEntry: number[] = [];

  continuous(variable: Variable = {}): number {
    return this.addVariable(variable, 0);
  }

  integer(variable: Variable = {}): number {
    return this.addVariable(variable, 1);
  }

  binary(variable: Variable = {}): number {
    return this.integer({ upper: 1, ...variable });
  }

  atMost(row: Iterable<Term>, upper: number, tags?: Tags, name?: string): number {
    return this.between(-Infinity, row, upper, tags, name);
  }

  atLeast(row: Iterable<Term>, lower: number, tags?: Tags, name?: string): number {
    return this.between(lower, row, Infinity, tags, name);
  }

  equal(row: Iterable<Term>, value: number, tags?: Tags, name?: string): number {
    return this.between(value, row, value, tags, name);
  }

  /** Adds a row and returns its index. Terms in the same column are added up. */
  between(lower: number, row: Iterable<Term>, upper: number, tags?: Tags, name?: string): number {
    const start = this.indices.length;
    for (const [coefficient, column] of row) {
      if (this.latestEntry[column] >= start) this.values[this.latestEntry[column]] += coefficient;
      else if (coefficient !== 0) {
        this.latestEntry[column] = this.indices.push(column) - 1;
        this.values.push(coefficient);
      }
    }
    checkCount(this.indices.length, limits.modelEntries, 'entries');
    checkCount(this.starts.length, limits.modelLines, 'rows');
    this.starts.push(this.indices.length);
    this.rowLower.push(lower);
    this.rowUpper.push(upper);
    this.rowStems.push(name);
    return this.rowTags.push(tags) - 1;
  }

  build(): Model {
    const sign = this.sense === 'maximise' ? -1 : 1;
    return {
      offset: sign * this.offset + 0,
      cost: new Float64Array(this.variables.map(({ cost = 0 }) => sign * cost + 0)),
      lower: new Float64Array(this.variables.map(({ lower = 0 }) => lower)),
      upper: new Float64Array(this.variables.map(({ upper = Infinity }) => upper)),
      integer: new Uint8Array(this.integers),
      rowLower: new Float64Array(this.rowLower),
      rowUpper: new Float64Array(this.rowUpper),
      rows: {
        starts: new Int32Array(this.starts),
        indices: new Int32Array(this.indices),
        values: new Float64Array(this.values),
      },
      columnTags: tabulate(this.variables.map(({ tags }) => tags)),
      rowTags: tabulate(this.rowTags),
      stems: { columns: this.variables.map(({ name }) => name), rows: this.rowStems },
    };
  }

  private addVariable(variable: Variable, integer: 0 | 1): number {
    checkCount(this.integers.push(integer), limits.modelLines, 'columns');
    this.latestEntry.push(-1);
    return this.variables.push(variable) - 1;
  }
}

function checkCount(count: number, most: number, what: string): void {
  if (count > most)
    throw new InputError(
      `this model has more than ${formatAmount(most)} ${what}; try another method or a smaller instance`,
    );
}

function tabulate(lines: (Tags | undefined)[]): TagTable {
  const table: TagTable = {};
  lines.forEach((tags, line) => {
    for (const tag in tags) {
      table[tag] ??= new Int32Array(lines.length).fill(untagged);
      table[tag][line] = tags[tag];
    }
  });
  return table;
}
