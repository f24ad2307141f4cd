import { InputError } from '../../../support/errors.ts';
import type { MipData } from '../schema.ts';
import { constraintRow, type DraftVariable, emptyTables, failAt, quoted, unsupported, variableRow } from './draft.ts';

export interface MpsFile {
  data: MipData;
  /** The name of the objective row. */
  objective: string | undefined;
  /** By constraint, as written. Another right-hand side moves both of a row's limits by the difference. */
  rows: { type: string; rightHandSide: number }[];
  /** The names that the lines of RHS and of RANGES start with. */
  rightHandSideSet: string | undefined;
  rangeSet: string | undefined;
}

interface Row {
  name: string;
  type: string;
  rightHandSide?: number;
  range?: number;
  latestColumn?: Column;
}

interface Column extends DraftVariable {
  given: Partial<Record<'lower' | 'upper', number>>;
}

const refusedSections: Record<string, string> = {
  QUADOBJ: 'quadratic objectives',
  QMATRIX: 'quadratic objectives',
  QSECTION: 'quadratic terms',
  QCMATRIX: 'quadratic constraints',
  CSECTION: 'cones',
  SOS: 'special ordered sets',
  SETS: 'special ordered sets',
  INDICATORS: 'indicator constraints',
  GENCONS: 'general constraints',
  PWLOBJ: 'piecewise-linear objectives',
};
const rowSections = ['ROWS', 'LAZYCONS', 'USERCUTS'];
const sections = [...rowSections, 'NAME', 'OBJSENSE', 'OBJNAME', 'COLUMNS', 'RHS', 'RANGES', 'BOUNDS', 'ENDATA'];

/** What each type of bound sets, given its value. */
const boundTypes: Record<string, (value: number) => Column['given']> = {
  UP: (upper) => ({ upper }),
  UI: (upper) => ({ upper }),
  LO: (lower) => ({ lower }),
  LI: (lower) => ({ lower }),
  FX: (value) => ({ lower: value, upper: value }),
  FR: () => ({ lower: -Infinity, upper: Infinity }),
  MI: () => ({ lower: -Infinity }),
  PL: () => ({ upper: Infinity }),
  BV: () => ({ lower: 0, upper: 1 }),
};

const freeFields = (line: string): string[] => line.trim().split(/\s+/);
/** Fixed MPS has its fields at these places, so that names may hold spaces. */
const fieldPlaces = [1, 4, 14, 24, 39, 49];
const fixedFields = (line: string): string[] =>
  fieldPlaces.map((start, field) => line.slice(start, fieldPlaces[field + 1] ?? 61).trim()).filter(Boolean);

export function looksLikeMps(text: string): boolean {
  return /^ROWS\s*$/im.test(text.slice(0, 100_000)) && /^COLUMNS\s*$/im.test(text);
}

/** Reads free MPS, or failing that fixed MPS. If both fail, the reading that got further says why. */
export function readMps(text: string): MpsFile {
  const lines = text.replaceAll('\x1a', '').split(/\r\n?|\n/);
  const [free, fixed] = [new MpsReader(freeFields), new MpsReader(fixedFields)];
  try {
    return free.read(lines);
  } catch (freeError) {
    if (!(freeError instanceof InputError)) throw freeError;
    try {
      return fixed.read(lines);
    } catch (fixedError) {
      throw fixed.line > free.line ? fixedError : freeError;
    }
  }
}

class MpsReader {
  line = 0;
  private readonly data = emptyTables();
  private readonly rows = new Map<string, Row>();
  private readonly columns = new Map<string, Column>();
  private objective: string | undefined;
  private readonly sets: { rightHandSide?: string; range?: string } = {};
  private inIntegers = false;

  constructor(private readonly fieldsOf: (line: string) => string[]) {}

  read(lines: string[]): MpsFile {
    let section = '';
    for (const [index, line] of lines.entries()) {
      if (/^\s*(\*|$)/.test(line)) continue;
      this.line = index + 1;
      const words = freeFields(line);
      const keyword = /^\S/.test(line) ? words[0].toUpperCase() : '';
      // Free MPS need not indent its data, so a line such as "RHS row 5" is not a heading.
      const isHeading = words.length <= 2 || (keyword === 'NAME' && section === '');
      if (isHeading && Object.hasOwn(refusedSections, keyword)) this.fail(unsupported(refusedSections[keyword]));
      if (!isHeading || !sections.includes(keyword)) this.readData(section, this.fieldsOf(line));
      else if (keyword === 'ENDATA') return this.finish();
      else {
        section = keyword;
        if (section.startsWith('OBJ') && words.length > 1) this.readData(section, words.slice(1));
      }
    }
    return this.fail('the file ends before ENDATA; it may have been cut short');
  }

  private readData(section: string, fields: string[]): void {
    if (section === 'COLUMNS') this.readColumn(fields);
    else if (rowSections.includes(section)) this.readRow(fields);
    else if (section === 'RHS') this.readSides(fields, 'rightHandSide', 'right-hand side');
    else if (section === 'RANGES') this.readSides(fields, 'range', 'range');
    else if (section === 'BOUNDS') this.readBound(fields);
    else if (section === 'OBJNAME') this.objective = fields[0];
    else if (section !== 'OBJSENSE')
      this.fail(`expected an MPS section such as ROWS, found ${quoted(fields.join(' '))}`);
    else if (/^MAX/i.test(fields.join(''))) this.data.sense = 'maximise';
    else if (!/^MIN/i.test(fields.join(''))) this.fail(`expected MIN or MAX, found ${quoted(fields.join(' '))}`);
  }

  private readRow(fields: string[]): void {
    const [type, name] = [fields[0]?.toUpperCase(), fields[1]];
    if (fields.length !== 2 || !/^[NLGE]$/.test(type)) {
      this.fail(`expected a row's type (N, L, G or E) and name, found ${quoted(fields.join(' '))}`);
    }
    if (this.rows.has(name)) this.fail(`row ${quoted(name)} is listed twice`);
    if (type === 'N') this.objective ??= name;
    this.rows.set(name, { name, type });
  }

  private readColumn(fields: string[]): void {
    if (fields.includes("'MARKER'")) {
      if (fields.includes("'SOSORG'")) this.fail(unsupported(refusedSections.SOS));
      this.inIntegers = fields.includes("'INTORG'");
      if (!this.inIntegers && !fields.includes("'INTEND'")) this.fail("expected the marker 'INTORG' or 'INTEND'");
      return;
    }
    const [name] = fields;
    if (fields.length !== 3 && fields.length !== 5) {
      this.fail(`expected a column and one or two rows with values, found ${quoted(fields.join(' '))}`);
    }
    const column = this.columns.get(name) ?? this.addColumn(name);
    for (let field = 1; field < fields.length; field += 2) {
      const row = this.rowNamed(fields[field]);
      const coefficient = this.number(fields[field + 1]);
      if (!Number.isFinite(coefficient)) this.fail(`column ${quoted(name)} has an infinite coefficient`);
      if (row.latestColumn === column) this.fail(`column ${quoted(name)} has two values in row ${quoted(row.name)}`);
      row.latestColumn = column;
      if (row.name === this.objective) column.cost = coefficient;
      else if (row.type !== 'N' && coefficient !== 0) {
        this.data.coefficients.push({ constraint: row.name, variable: column.name, coefficient });
      }
    }
  }

  private addColumn(name: string): Column {
    const column = { name, cost: 0, integer: this.inIntegers, lower: 0, upper: Infinity, given: {} };
    this.columns.set(name, column);
    return column;
  }

  private readSides(fields: string[], side: 'rightHandSide' | 'range', what: string): void {
    if (fields.length < 2) this.fail(`expected a row and its ${what}, found ${quoted(fields.join(' '))}`);
    // An odd field in front names the set.
    if (fields.length % 2 === 1) this.sets[side] = fields[0];
    for (let field = fields.length % 2; field < fields.length; field += 2) {
      const row = this.rowNamed(fields[field]);
      const value = this.number(fields[field + 1]);
      if ((row[side] ?? value) !== value) this.fail(`row ${quoted(row.name)} has a second ${what}`);
      row[side] = value;
    }
  }

  private readBound([word = '', ...fields]: string[]): void {
    const type = word.toUpperCase();
    if (type === 'SC' || type === 'SI') this.fail(unsupported('semi-continuous variables'));
    if (!Object.hasOwn(boundTypes, type)) {
      this.fail(`unknown bound type ${quoted(word)}; expected one of ${Object.keys(boundTypes).join(', ')}`);
    }
    const needsValue = boundTypes[type].length > 0;
    const lacksSetName =
      fields.length === 1 || (fields.length === 2 && this.columns.has(fields[0]) && !this.columns.has(fields[1]));
    const [name = '', value] = lacksSetName ? fields : fields.slice(1);
    const column = this.columns.get(name) ?? this.fail(`column ${quoted(name)} is not in COLUMNS`);
    if (needsValue && value === undefined) this.fail(`the ${type} bound of ${quoted(name)} has no value`);
    const bounds = boundTypes[type](needsValue ? this.number(value) : 0);
    for (const side of ['lower', 'upper'] as const) {
      // Solvers differ on which of two would count.
      if (side in bounds && side in column.given && bounds[side] !== column.given[side]) {
        this.fail(`column ${quoted(name)} has a second ${side} bound`);
      }
    }
    Object.assign(column.given, bounds);
    if (type === 'BV' || type === 'LI' || type === 'UI') column.integer = true;
  }

  private finish(): MpsFile {
    const { data, objective } = this;
    if (this.columns.size === 0) this.fail('the model has no columns');
    if (objective !== undefined) data.constant = 0 - (this.rowNamed(objective).rightHandSide ?? 0);
    for (const { given, ...column } of this.columns.values()) {
      // By MPS's old rules, an integer without any bound is binary, and a negative upper bound lifts the lower one.
      const upper = given.upper ?? (column.integer && given.lower === undefined ? 1 : Infinity);
      data.variables.push(variableRow({ ...column, upper, lower: given.lower ?? (upper < 0 ? -Infinity : 0) }));
    }
    const constraints = [...this.rows.values()].filter(({ name, type }) => type !== 'N' && name !== objective);
    data.constraints = constraints.map(({ name, type, rightHandSide: side = 0, range }) => {
      const width = Math.abs(range ?? (type === 'E' ? 0 : Infinity));
      const isUpper = type === 'L' || (type === 'E' && (range ?? 0) < 0);
      const [lower, upper] = width === Infinity ? [-Infinity, Infinity] : [side - width, side + width];
      return isUpper ? constraintRow(name, lower, side) : constraintRow(name, side, upper);
    });
    const rows = constraints.map(({ type, rightHandSide = 0 }) => ({ type, rightHandSide }));
    return { data, objective, rows, rightHandSideSet: this.sets.rightHandSide, rangeSet: this.sets.range };
  }

  private rowNamed(name: string): Row {
    return this.rows.get(name) ?? this.fail(`row ${quoted(name)} is not in ROWS`);
  }

  private number(word: string): number {
    if (/^[-+]?inf(inity)?$/i.test(word)) return word.startsWith('-') ? -Infinity : Infinity;
    // Fortran writes 1.5D+02.
    const value = /^[-+.\de]+$/i.test(word) ? Number(word) : Number(word.replace(/^([-+.\d]+)d|^.*/i, '$1e'));
    return Number.isNaN(value) ? this.fail(`${quoted(word)} is not a number`) : value;
  }

  private fail(message: string): never {
    return failAt(Math.max(1, this.line), message);
  }
}
