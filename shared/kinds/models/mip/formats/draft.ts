import { InputError } from '../../../../support/errors.ts';
import { limits } from '../../../../support/limits.ts';
import { formatAmount, listed } from '../../../../support/words.ts';
import { largestNumber } from '../../../../tables/fields.ts';
import { Names } from '../../../../tables/names.ts';
import { type MipArrays, packedData, tablesOf } from '../arrays.ts';
import { infiniteFrom, type Limits, limitsOf, type MipData, setFaults } from '../schema.ts';

/** A model with more columns and entries than this stays in arrays. */
const mostUnpacked = 200_000;

export function failAt(line: number, message: string): never {
  throw new InputError([{ place: `line ${line}`, message }]);
}

export function quoted(word: string): string {
  return `"${word.length > 60 ? `${word.slice(0, 60)}...` : word}"`;
}

export function unsupported(what: string): string {
  return `${what} are not supported; Lotfan solves linear models with continuous and integer variables`;
}

/** A model file's content. */
export interface ModelFile {
  data: MipData;
  /** What had to be assumed. */
  notes: string[];
  /** The objective's name. */
  objective: string | undefined;
  /** By constraint, as written. Another right-hand side moves both of a row's limits by the difference. */
  rows: { type: string; rightHandSide: number }[];
  /** The names that the lines of an MPS file's RHS, RANGES and BOUNDS start with. */
  setNames: { rightHandSide?: string; range?: string; bound?: string };
}

/** A model while its file is being read, column by column. `fail` knows the line. */
export class Draft {
  sense: MipData['sense'] = 'minimise';
  constant = 0;
  readonly names: string[] = [];
  readonly cost: number[] = [];
  readonly lower: number[] = [];
  readonly upper: number[] = [];
  readonly integer: number[] = [];
  readonly semicontinuous = new Set<number>();
  readonly rowNames: string[] = [];
  readonly rowLimits: Limits[] = [];
  readonly indicators: Required<MipData>['indicators'] = [];
  readonly sets: Required<MipData>['sets'] = [];
  private readonly columns = new Map<string, number>();
  private entries = { rows: new Int32Array(1024), columns: new Int32Array(1024), values: new Float64Array(1024) };
  private entryCount = 0;
  /** By what was assumed, the names for which it was. */
  private readonly assumptions = new Map<string, Set<string>>();

  constructor(private readonly fail: (message: string) => never) {}

  columnOf(name: string): number | undefined {
    return this.columns.get(name);
  }

  addColumn(name: string): number {
    this.keepWithin(this.names.length, limits.modelLines, 'columns');
    this.columns.set(name, this.names.length);
    this.cost.push(0);
    this.lower.push(0);
    this.upper.push(Infinity);
    this.integer.push(0);
    return this.names.push(name) - 1;
  }

  addRow(name: string, rowLimits: Limits): number {
    this.keepWithin(this.rowNames.length, limits.modelLines, 'rows');
    this.rowLimits.push(rowLimits);
    return this.rowNames.push(name) - 1;
  }

  /** Without a `row` it is the cost. */
  setCoefficient(row: number | undefined, column: number, value: number): void {
    if (!(Math.abs(value) <= largestNumber)) {
      const place = row === undefined ? 'the objective' : `row ${quoted(this.rowNames[row])}`;
      const size = Number.isFinite(value) ? `the coefficient ${value}` : 'an infinite coefficient';
      this.fail(
        `${quoted(this.names[column])} has ${size} in ${place}; no solver can be trusted beyond ${largestNumber.toExponential()}`,
      );
    }
    if (row === undefined) this.cost[column] = value;
    else if (value !== 0) this.addEntry(row, column, value);
  }

  /** `text` goes on with the names, if any are given. */
  assume(text: string, name?: string): void {
    const names = this.assumptions.get(text) ?? new Set();
    this.assumptions.set(text, name === undefined ? names : names.add(name));
  }

  finish(): Pick<ModelFile, 'data' | 'notes'> {
    if (this.names.length === 0) this.fail('the model has no variables');
    if (!(Math.abs(this.constant) <= largestNumber)) this.fail(`the objective has the constant ${this.constant}`);
    this.checkLimits();
    this.checkLogic();
    const { sense, constant, indicators, sets } = this;
    const [arrays, rest] = [this.arrays(), { sense, constant: constant + 0, indicators, sets, blocks: [] }];
    const notes = [...this.assumptions].map(([text, names]) =>
      names.size > 0 ? `${text}: ${listed([...names].map(quoted))}.` : `${text}.`,
    );
    const isLarge = this.names.length + this.entryCount > mostUnpacked;
    return { data: isLarge ? packedData(rest, arrays) : { ...rest, ...tablesOf(arrays) }, notes };
  }

  private addEntry(row: number, column: number, value: number): void {
    this.keepWithin(this.entryCount, limits.modelEntries, 'entries');
    if (this.entryCount === this.entries.rows.length) {
      const [old, size] = [this.entries, 2 * this.entryCount];
      this.entries = { rows: new Int32Array(size), columns: new Int32Array(size), values: new Float64Array(size) };
      for (const part of ['rows', 'columns', 'values'] as const) this.entries[part].set(old[part]);
    }
    this.entries.rows[this.entryCount] = row;
    this.entries.columns[this.entryCount] = column;
    this.entries.values[this.entryCount++] = value;
  }

  private keepWithin(count: number, most: number, what: string): void {
    if (count >= most) this.fail(`this model has more than ${formatAmount(most)} ${what}, the most that are solved`);
  }

  /** Tables refuse limits that cross. In a file they make an infeasible model, so the lower one becomes a row. */
  private checkLimits(): void {
    const { lower, upper, names, rowLimits, rowNames } = this;
    const check = (name: string, own: Limits): void => {
      if (own.lower >= infiniteFrom || own.upper <= -infiniteFrom)
        this.fail(`${quoted(name)} has an infinite limit on the wrong side`);
    };
    for (const [row, own] of rowLimits.entries()) {
      check(rowNames[row], own);
      if (own.lower > own.upper)
        this.fail(
          `row ${quoted(rowNames[row])} has a lower limit of ${own.lower}, above its upper limit of ${own.upper}`,
        );
    }
    for (let column = 0; column < names.length; column++) {
      const own = limitsOf({ lower: lower[column], upper: upper[column] });
      check(names[column], own);
      lower[column] = own.lower;
      upper[column] = own.upper;
      if (own.lower <= own.upper) continue;
      if (this.semicontinuous.has(column)) lower[column] = upper[column] = 0;
      else {
        this.assume('The lower bound lies above the upper one, as written, for', names[column]);
        this.addEntry(this.addRow(`${names[column]}~lower~bound`, { lower: own.lower, upper: Infinity }), column, 1);
        lower[column] = own.upper;
      }
    }
  }

  private checkLogic(): void {
    for (const { constraint, variable } of this.indicators) {
      const column = this.columnOf(variable) ?? 0;
      if (!this.integer[column] || this.lower[column] < 0 || this.upper[column] > 1) {
        this.fail(`${quoted(variable)} switches row ${quoted(constraint)}, but is not binary`);
      }
    }
    for (const { message } of setFaults(this.sets)) this.fail(message);
  }

  private arrays(): MipArrays {
    const { names, entries, entryCount } = this;
    const rowLimits = this.rowLimits.map(limitsOf);
    const semicontinuous = new Uint8Array(names.length);
    for (const column of this.semicontinuous) semicontinuous[column] = 1;
    return {
      variables: Names.of(names),
      integer: new Uint8Array(this.integer),
      semicontinuous,
      period: new Int32Array(names.length),
      cost: new Float64Array(this.cost),
      lower: new Float64Array(this.lower),
      upper: new Float64Array(this.upper),
      constraints: Names.of(this.rowNames),
      rowLower: new Float64Array(rowLimits.map(({ lower }) => lower)),
      rowUpper: new Float64Array(rowLimits.map(({ upper }) => upper)),
      entryRows: entries.rows.slice(0, entryCount),
      entryColumns: entries.columns.slice(0, entryCount),
      entryValues: entries.values.slice(0, entryCount),
    };
  }
}
