import { InputError } from '../../../../support/errors.ts';
import { arraysOf } from '../arrays.ts';
import { repeatedEntry } from '../model.ts';
import type { Limits } from '../schema.ts';
import { Draft, failAt, type ModelFile, quoted, unsupported } from './draft.ts';
import { fixedFields, freeFields, linesOf, numberIn } from './mps-lines.ts';

interface Row {
  name: string;
  type: string;
  /** Among the constraints. A row of type N has none. */
  position?: number;
  rightHandSide?: number;
  range?: number;
  latestColumn?: number;
}

const refusedSections: Record<string, string> = {
  QUADOBJ: 'quadratic objectives',
  QMATRIX: 'quadratic objectives',
  QSECTION: 'quadratic terms',
  QCMATRIX: 'quadratic constraints',
  CSECTION: 'cones',
  SETS: 'sets in the form of section SETS',
  GENCONS: 'general constraints',
  PWLOBJ: 'piecewise-linear objectives',
  SCENARIOS: 'several scenarios in one file',
};
const rowSections = ['ROWS', 'LAZYCONS', 'USERCUTS'];
const sections = [
  ...rowSections,
  ...'NAME OBJSENSE OBJSENS OBJNAME COLUMNS RHS RANGES BOUNDS SOS INDICATORS ENDATA'.split(' '),
];

/** What each type of bound sets, given its value. */
const boundTypes: Record<string, (value: number) => Partial<Limits>> = {
  UP: (upper) => ({ upper }),
  UI: (upper) => ({ upper }),
  LO: (lower) => ({ lower }),
  LI: (lower) => ({ lower }),
  FX: (value) => ({ lower: value, upper: value }),
  FR: () => ({ lower: -Infinity, upper: Infinity }),
  MI: () => ({ lower: -Infinity }),
  PL: () => ({ upper: Infinity }),
  BV: () => ({}),
  SC: (upper) => ({ upper: upper || Infinity }),
  SI: (upper) => ({ upper: upper || Infinity }),
};
/** What the file has said of a column, as bits. */
const given = { lower: 1, upper: 2, binary: 4 };

export function looksLikeMps(text: string): boolean {
  return /^[ \t]*ROWS[ \t]*$/im.test(text.slice(0, 100_000)) && /^[ \t]*COLUMNS[ \t]*$/im.test(text);
}

/** Reads free MPS, or failing that fixed MPS. If both fail, the reading that got further says why. */
export function readMps(text: string): ModelFile {
  const content = text.replaceAll('\x1a', '');
  const [free, fixed] = [new MpsReader(freeFields), new MpsReader(fixedFields)];
  try {
    return free.read(content);
  } catch (freeError) {
    if (!(freeError instanceof InputError) || free.hasEnded) throw freeError;
    try {
      return fixed.read(content);
    } catch (fixedError) {
      throw fixed.line > free.line ? fixedError : freeError;
    }
  }
}

class MpsReader {
  line = 0;
  hasEnded = false;
  private readonly draft = new Draft((message) => this.fail(message));
  private readonly rows = new Map<string, Row>();
  private readonly given: number[] = [];
  private readonly setNames: ModelFile['setNames'] = {};
  private section = '';
  private objective: string | undefined;
  private senses: Partial<Record<'comment' | 'section', Draft['sense']>> = {};
  private isFromGlpk = false;
  private inIntegers = false;
  private hasSplitColumn = false;
  private set?: { set: string; type: number; label: string };

  constructor(private readonly fieldsOf: (line: string) => string[]) {}

  read(text: string): ModelFile {
    let number = 0;
    for (const line of linesOf(text)) {
      number++;
      if (line.trim() === '') continue;
      if (line[0] === '*') this.readComment(line);
      else if (this.hasEnded) this.readAfterEnd(line, number);
      else {
        this.line = number;
        this.readLine(line);
      }
    }
    return this.hasEnded ? this.finish() : this.fail('the file ends before ENDATA; it may have been cut short');
  }

  private readLine(line: string): void {
    const words = freeFields(line);
    // An indented star starts a comment too, unless it starts a name, as in "*RHS* row 5".
    if (words[0][0] === '*' && !this.isData(words)) return;
    // Free MPS need not indent its data, so a line such as "RHS row 5" is not a heading.
    const isFlush = line[0] > ' ';
    const mayBeHeading = words.length === 1 || (isFlush && words.length === 2) || this.rows.size === 0;
    const keyword = mayBeHeading ? words[0].toUpperCase() : '';
    if (Object.hasOwn(refusedSections, keyword)) this.fail(unsupported(refusedSections[keyword]));
    if (!sections.includes(keyword))
      this.readData(this.withoutComment(this.fieldsOf === freeFields ? words : this.fieldsOf(line)));
    else if (keyword === 'ENDATA') this.hasEnded = true;
    else {
      this.section = keyword;
      if (keyword.startsWith('OBJ') && words.length > 1) this.readData(words.slice(1));
    }
  }

  private isData([, name, value]: string[]): boolean {
    const isOfRow = this.rows.has(name) && value !== undefined && !Number.isNaN(numberIn(value));
    return isOfRow || name === "'MARKER'";
  }

  /** A field that starts with $ opens a comment, unless it is a name. */
  private withoutComment(fields: string[]): string[] {
    const isName = (field: string): boolean => this.rows.has(field) || this.draft.columnOf(field) !== undefined;
    const start = fields.findIndex((field, place) => field[0] === '$' && place >= 2 && !isName(field));
    return start < 0 ? fields : fields.slice(0, start);
  }

  private readComment(line: string): void {
    if (this.rows.size > 0) return;
    const sense = /^\*\s*(?:OBJ)?SENSE\W+(MAX|MIN)/i.exec(line)?.[1];
    if (sense) this.senses.comment = sense.toUpperCase() === 'MAX' ? 'maximise' : 'minimise';
    this.isFromGlpk ||= /^\* Non-zeros: /.test(line);
  }

  /** Old files put a quadratic objective there. */
  private readAfterEnd(line: string, number: number): void {
    const keyword = freeFields(line)[0].toUpperCase();
    if (Object.hasOwn(refusedSections, keyword) || (sections.includes(keyword) && keyword !== 'ENDATA')) {
      failAt(number, `there is a section ${keyword} after ENDATA`);
    }
    if (keyword !== 'ENDATA') this.draft.assume('The text after ENDATA was passed over');
  }

  private readData(fields: string[]): void {
    const { section } = this;
    if (section === 'COLUMNS') this.readColumn(fields);
    else if (rowSections.includes(section)) this.readRow(fields);
    else if (section === 'RHS') this.readSides(fields, 'rightHandSide', 'right-hand side');
    else if (section === 'RANGES') this.readSides(fields, 'range', 'range');
    else if (section === 'BOUNDS') this.readBound(fields);
    else if (section === 'SOS') this.readSet(fields);
    else if (section === 'INDICATORS') this.readIndicator(fields);
    else if (section === 'OBJNAME') this.objective = fields[0];
    else if (!section.startsWith('OBJSENS')) this.expected('an MPS section such as ROWS', fields);
    else if (/^(MAX|MIN)/i.test(fields.join('')))
      this.senses.section = /^MAX/i.test(fields[0]) ? 'maximise' : 'minimise';
    else this.expected('MIN or MAX', fields);
  }

  private readRow(fields: string[]): void {
    // A lazy constraint may come with its level.
    const isLazy = this.section === 'LAZYCONS';
    const [word = '', name, ...rest] = fields.filter(
      (field, place) => !(isLazy && place === 2 && /^-?\d$/.test(field)),
    );
    const type = (isLazy ? word.replace(/\d$/, '') : word).toUpperCase();
    if (type === 'N' && rest.length === 4) this.fail(unsupported('several objectives'));
    if (name === undefined || rest.length > 0 || !/^[NLGE]$/.test(type))
      this.expected("a row's type (N, L, G or E) and name", fields);
    if (this.rows.has(name)) this.fail(`row ${quoted(name)} is listed twice`);
    if (type === 'N') this.objective ??= name;
    if (type === 'N' && name !== this.objective)
      this.draft.assume('Only one row of type N is the objective, so these were dropped', name);
    const isConstraint = type !== 'N' && name !== this.objective;
    const position = isConstraint ? this.draft.addRow(name, { lower: -Infinity, upper: Infinity }) : undefined;
    this.rows.set(name, { name, type, position });
  }

  private readColumn(fields: string[]): void {
    const { draft } = this;
    if (fields.includes("'MARKER'")) {
      if (fields.includes("'SOSORG'")) this.fail(unsupported('sets between markers, unlike those of a section SOS,'));
      this.inIntegers = fields.includes("'INTORG'");
      if (!this.inIntegers && !fields.includes("'INTEND'")) this.fail("expected the marker 'INTORG' or 'INTEND'");
      return;
    }
    const [name] = fields;
    if (fields.length !== 3 && fields.length !== 5) this.expected('a column and one or two rows with values', fields);
    const latest = draft.names.length - 1;
    const column = draft.names[latest] === name ? latest : (draft.columnOf(name) ?? this.addColumn(name));
    this.hasSplitColumn ||= column < latest;
    for (let field = 1; field < fields.length; field += 2) {
      const [row, value] = [this.rowNamed(fields[field]), this.number(fields[field + 1])];
      const isObjective = row.name === this.objective;
      if (row.latestColumn === column || (isObjective && draft.cost[column] !== 0)) this.failRepeated(name, row.name);
      row.latestColumn = column;
      if (isObjective || row.position !== undefined) draft.setCoefficient(row.position, column, value);
    }
  }

  private addColumn(name: string): number {
    const column = this.draft.addColumn(name);
    this.draft.integer[column] = Number(this.inIntegers);
    this.given.push(0);
    return column;
  }

  /** A file may hold several sets of right-hand sides, ranges or bounds, of which a solver takes the first. */
  private isFirstSet(kind: keyof ModelFile['setNames'], name: string, what: string): boolean {
    this.setNames[kind] ??= name;
    if (name !== this.setNames[kind]) this.draft.assume(`Only the first set of ${what}s was used, and not`, name);
    return name === this.setNames[kind];
  }

  private readSides(fields: string[], side: 'rightHandSide' | 'range', what: string): void {
    if (fields.length < 2) this.expected(`a row and its ${what}`, fields);
    // An odd field in front names the set.
    const isUsed = fields.length % 2 === 0 || this.isFirstSet(side, fields[0], what);
    for (let field = fields.length % 2; field < fields.length; field += 2) {
      const [row, value] = [this.rowNamed(fields[field]), this.number(fields[field + 1])];
      if (!isUsed) continue;
      if ((row[side] ?? value) !== value) this.fail(`row ${quoted(row.name)} has a second ${what}`);
      row[side] = value;
    }
  }

  private readBound([word = '', ...fields]: string[]): void {
    const { draft } = this;
    const type = word.toUpperCase();
    if (!Object.hasOwn(boundTypes, type)) {
      this.fail(`unknown bound type ${quoted(word)}; expected one of ${Object.keys(boundTypes).join(', ')}`);
    }
    const takesValue = boundTypes[type].length > 0;
    const isColumn = (field: string): boolean => draft.columnOf(field) !== undefined;
    const endsInValue = takesValue ? !Number.isNaN(numberIn(fields[1] ?? '')) : isColumn(fields[0]);
    const lacksSetName = fields.length < 2 || (fields.length === 2 && endsInValue && !isColumn(fields[1]));
    const [name, value, extra] = lacksSetName ? fields : fields.slice(1);
    if (name === undefined || extra !== undefined)
      this.expected("a bound's type, its set, a column and a value", [word, ...fields]);
    if (takesValue && value === undefined && type[0] !== 'S')
      this.fail(`the ${type} bound of ${quoted(name)} has no value`);
    const bounds = boundTypes[type](takesValue && value !== undefined ? this.number(value) : 0);
    if (!lacksSetName && !this.isFirstSet('bound', fields[0], 'bound')) return;
    if (!isColumn(name)) draft.assume('Some columns have bounds but no entries, and affect nothing', name);
    this.inIntegers = false;
    const column = draft.columnOf(name) ?? this.addColumn(name);
    for (const side of ['lower', 'upper'] as const) {
      const [before, bound] = [draft[side][column], bounds[side]];
      if (bound === undefined) continue;
      // Solvers differ on which of two would count. "Free" and then a bound is common, and means the same to all.
      if (this.given[column] & given[side] && Number.isFinite(before) && bound !== before) {
        this.fail(`column ${quoted(name)} has a second ${side} bound`);
      }
      draft[side][column] = bound;
      this.given[column] |= given[side];
    }
    if (type === 'BV') this.given[column] |= given.binary;
    if (type[0] === 'S') draft.semicontinuous.add(column);
    if (['BV', 'LI', 'UI', 'SI'].includes(type)) draft.integer[column] = 1;
  }

  /** A set opens with `S1 [SOS] [name] [priority]`. Each member is `[set] column weight`, or `column:weight`. */
  private readSet(fields: string[]): void {
    const { draft } = this;
    const [first = ''] = fields;
    const isMember = fields.length === 2 && draft.columnOf(first) !== undefined && !Number.isNaN(numberIn(fields[1]));
    if (/^S[12]$/i.test(first) && !isMember) {
      const label = fields[fields.length > 2 && fields[1] === 'SOS' ? 2 : 1] ?? 'set';
      const isTaken = this.set !== undefined && draft.sets.some(({ set }) => set === label);
      this.set = { set: isTaken ? `${label}~${this.line}` : label, type: Number(first[1]), label };
      return;
    }
    const parts = fields.at(-1)?.includes(':') ? fields.flatMap((field) => field.split(/:(?=[^:]*$)/)) : fields;
    if (!this.set || parts.length < 2 || parts.length > 3 || (parts.length === 3 && parts[0] !== this.set.label)) {
      this.expected(this.set ? "a set's member and its weight" : 'S1 or S2', fields);
    }
    const [variable, weight] = parts.slice(-2);
    this.columnNamed(variable);
    draft.sets.push({ set: this.set.set, type: this.set.type, variable, weight: this.number(weight) });
  }

  private readIndicator(fields: string[]): void {
    const [word = '', constraint, variable, value] = fields;
    if (word.toUpperCase() !== 'IF' || fields.length !== 4 || ![0, 1].includes(numberIn(value))) {
      this.expected('IF, a row, a binary column, and 0 or 1', fields);
    }
    if (this.rowNamed(constraint).position === undefined) this.fail(`row ${quoted(constraint)} is no constraint`);
    this.columnNamed(variable);
    this.draft.indicators.push({ constraint, variable, value: numberIn(value) + 0 });
  }

  private finish(): ModelFile {
    const { draft, objective, setNames } = this;
    if (draft.names.length === 0) this.fail('the model has no columns');
    this.settleObjective();
    for (let column = 0; column < draft.names.length; column++) this.settleBounds(column);
    const constraints = [...this.rows.values()].filter(({ position }) => position !== undefined);
    for (const [position, { type, rightHandSide: side = 0, range }] of constraints.entries()) {
      const width = Math.abs(range ?? (type === 'E' ? 0 : Infinity));
      const isUpper = type === 'L' || (type === 'E' && (range ?? 0) < 0);
      const [lower, upper] = width === Infinity ? [-Infinity, Infinity] : [side - width, side + width];
      draft.rowLimits[position] = isUpper ? { lower, upper: side } : { lower: side, upper };
    }
    const read = draft.finish();
    const repeated = this.hasSplitColumn ? repeatedEntry(arraysOf(read.data)) : undefined;
    if (repeated) this.failRepeated(draft.names[repeated.column], draft.rowNames[repeated.row]);
    return {
      ...read,
      objective,
      setNames,
      rows: constraints.map(({ type, rightHandSide = 0 }) => ({ type, rightHandSide })),
    };
  }

  private settleObjective(): void {
    const { draft, senses, objective, isFromGlpk } = this;
    draft.sense = senses.section ?? senses.comment ?? 'minimise';
    if (!senses.section && senses.comment === 'maximise')
      draft.assume('The objective is maximised, as a comment in the file says');
    if (!senses.section && !senses.comment && isFromGlpk)
      draft.assume('GLPK writes no sense into MPS files, so the objective is minimised');
    const side = objective === undefined ? 0 : (this.rowNamed(objective).rightHandSide ?? 0);
    draft.constant = isFromGlpk ? side : -side;
    if (side === 0) return;
    const rule = isFromGlpk ? 'its right-hand side, as GLPK writes it' : 'minus its right-hand side';
    draft.assume(`The objective's constant is ${draft.constant}: ${rule}`);
  }

  /** By MPS's old rules, an integer without any bound is binary, and a negative upper bound lifts the lower one. */
  private settleBounds(column: number): void {
    const { draft } = this;
    const said = this.given[column];
    if (said & given.binary) {
      draft.lower[column] = Math.max(0, draft.lower[column]);
      draft.upper[column] = Math.min(1, draft.upper[column]);
    } else if (said === 0 && draft.integer[column]) {
      draft.upper[column] = 1;
      draft.assume('Integers without any bound were taken as binary, by the rule of MPS');
    } else if (!(said & given.lower) && draft.upper[column] < 0) {
      draft.lower[column] = -Infinity;
      draft.assume('A negative upper bound alone was taken to lift the lower bound of', draft.names[column]);
    }
  }

  private rowNamed(name: string): Row {
    return this.rows.get(name) ?? this.fail(`row ${quoted(name)} is not in ROWS`);
  }

  private columnNamed(name: string): number {
    return this.draft.columnOf(name) ?? this.fail(`column ${quoted(name)} is not in COLUMNS`);
  }

  private number(word: string): number {
    const value = numberIn(word);
    return Number.isNaN(value) ? this.fail(`${quoted(word)} is not a number`) : value;
  }

  private failRepeated(column: string, row: string): never {
    return this.fail(`column ${quoted(column)} has two values in row ${quoted(row)}`);
  }

  private expected(what: string, fields: string[]): never {
    return this.fail(`expected ${what}, found ${quoted(fields.join(' '))}`);
  }

  private fail(message: string): never {
    return failAt(Math.max(1, this.line), message);
  }
}
