import type { Term } from '../../../model/builder.ts';
import { termsOf } from '../../../model/extend.ts';
import type { Implication, Model } from '../../../model/model.ts';
import { magnitudesOf } from '../../../model/scaling.ts';
import { stack } from '../../../model/sparse.ts';
import { tightened } from '../../../model/tightening.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { groupBy } from '../../../support/arrays.ts';
import { arraysOf } from './arrays.ts';
import type { MipData } from './schema.ts';

interface AddedRow {
  name: string;
  terms: Term[];
  limit: number;
  /** Without it the row always holds. */
  when?: Pick<Implication, 'column' | 'value'>;
}

/** Semi-continuous variables, indicators and special ordered sets, as binaries with implications. */
export class Logic {
  private readonly binaries: { name: string; isOn(values: Float64Array): boolean }[] = [];
  private readonly rows: AddedRow[] = [];
  private readonly firstBinary: number;
  private readonly semicontinuous: number[] = [];

  constructor(private readonly data: Omit<MipData, 'blocks'>) {
    const { variables, semicontinuous, lower, upper } = arraysOf(data);
    this.firstBinary = variables.length;
    for (let column = semicontinuous.indexOf(1); column >= 0; column = semicontinuous.indexOf(1, column + 1)) {
      if (lower[column] <= 0 && upper[column] >= 0) continue;
      this.semicontinuous.push(column);
      const name = variables.at(column);
      const on = this.addSwitch(`${name}~on`, column);
      const [sign, nearest] = lower[column] > 0 ? [-1, lower[column]] : [1, upper[column]];
      this.rows.push({
        name: `${name}~least`,
        terms: [
          [sign, column],
          [Math.abs(nearest), on],
        ],
        limit: 0,
      });
    }
    for (const [set, members] of groupBy(data.sets ?? [], (member) => member.set)) {
      const ordered = members.toSorted((one, other) => one.weight - other.weight);
      this.addSet(
        set,
        members[0].type,
        ordered.map(({ variable }) => variables.indexOf(variable)),
      );
    }
  }

  /** Implications become ordinary rows wherever the model bounds their variables. */
  addTo(plain: Model): Model {
    const { indicators = [] } = this.data;
    if (this.rows.length + indicators.length === 0) return plain;
    const { variables, constraints } = arraysOf(this.data);
    const rows = [...this.rows];
    for (const { constraint, variable, value } of indicators) {
      const [row, when] = [
        constraints.indexOf(constraint),
        { column: variables.indexOf(variable), value: value as 0 | 1 },
      ];
      const terms = termsOf(plain, row);
      rows.push({ name: `${constraint}~most`, terms, limit: plain.rowUpper[row], when });
      rows.push({
        name: `${constraint}~least`,
        terms: terms.map(([each, column]) => [-each, column]),
        limit: -plain.rowLower[row],
        when,
      });
      [plain.rowLower[row], plain.rowUpper[row]] = [-Infinity, Infinity];
    }
    for (const column of this.semicontinuous) {
      [plain.lower[column], plain.upper[column]] = [Math.min(0, plain.lower[column]), Math.max(0, plain.upper[column])];
    }
    const model = this.extended(
      plain,
      rows.filter(({ limit }) => limit < Infinity),
    );
    return tightened(model, magnitudesOf(model));
  }

  /** From the values of the user's own variables. */
  setBinaries(values: Float64Array): void {
    for (const [place, { isOn }] of this.binaries.entries()) values[this.firstBinary + place] = Number(isOn(values));
  }

  private addBinary(name: string, isOn: (values: Float64Array) => boolean): number {
    return this.firstBinary + this.binaries.push({ name, isOn }) - 1;
  }

  /** A binary without which the column is 0. */
  private addSwitch(name: string, column: number): number {
    const { lower, upper } = arraysOf(this.data);
    const on = this.addBinary(name, (values) => Math.abs(values[column]) > tolerance.used);
    const when = { column: on, value: 0 } as const;
    if (upper[column] > 0) this.rows.push({ name: `${name}~most`, terms: [[1, column]], limit: 0, when });
    if (lower[column] < 0) this.rows.push({ name: `${name}~least`, terms: [[-1, column]], limit: 0, when });
    return on;
  }

  private addSet(set: string, type: number, columns: number[]): void {
    if (columns.length <= type) return;
    const switches = columns.map((column, place) => this.addSwitch(`${set}~${place + 1}`, column));
    // Of type 2, one pair of neighbours is chosen, and only its members may be on.
    const firstOn = (values: Float64Array): number =>
      Math.min(
        switches.findIndex((on) => values[on]),
        switches.length - 2,
      );
    const choices =
      type === 1
        ? switches
        : switches
            .slice(1)
            .map((_, pair) => this.addBinary(`${set}~pair~${pair + 1}`, (values) => firstOn(values) === pair));
    this.rows.push({ name: `${set}~one`, terms: choices.map((choice) => [1, choice]), limit: 1 });
    if (type === 1) return;
    for (const [place, on] of switches.entries()) {
      const pairs = choices.slice(Math.max(0, place - 1), place + 1).map((pair): Term => [-1, pair]);
      this.rows.push({ name: `${set}~${place + 1}~paired`, terms: [[1, on], ...pairs], limit: 0 });
    }
  }

  private extended(plain: Model, rows: AddedRow[]): Model {
    const { binaries } = this;
    const lines = rows.map(({ terms, when }) => {
      const all = when && terms.every(([, column]) => column !== when.column) ? [...terms, [0, when.column]] : terms;
      return { indices: all.map(([, column]) => column), values: all.map(([coefficient]) => coefficient) };
    });
    const added = stack(lines);
    const withBinaries = (numbers: Float64Array, each: number): Float64Array =>
      Float64Array.from([...numbers, ...binaries.map(() => each)]);
    const { starts, indices, values } = plain.rows;
    return {
      ...plain,
      cost: withBinaries(plain.cost, 0),
      lower: withBinaries(plain.lower, 0),
      upper: withBinaries(plain.upper, 1),
      integer: Uint8Array.from([...plain.integer, ...binaries.map(() => 1)]),
      rowLower: Float64Array.from([...plain.rowLower, ...rows.map(() => -Infinity)]),
      rowUpper: Float64Array.from([...plain.rowUpper, ...rows.map(({ limit, when }) => (when ? Infinity : limit))]),
      rows: {
        starts: Int32Array.from([...starts, ...added.starts.subarray(1).map((start) => start + indices.length)]),
        indices: Int32Array.from([...indices, ...added.indices]),
        values: Float64Array.from([...values, ...added.values]),
      },
      implications: rows.flatMap(({ when, limit }, place) =>
        when ? [{ ...when, limit, row: plain.rowLower.length + place }] : [],
      ),
      columnNames: plain.columnNames?.concat(binaries.map(({ name }) => name)),
      rowNames: plain.rowNames?.concat(rows.map(({ name }) => name)),
    };
  }
}
