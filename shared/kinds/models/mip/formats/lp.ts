import type { Limits } from '../schema.ts';
import { Draft, failAt, type ModelFile, quoted, unsupported } from './draft.ts';
import { oddNamesIn } from './lp-names.ts';
import { LpScanner, type Section } from './lp-scanner.ts';

interface Sum {
  /** By column. */
  terms: Map<number, number>;
  constant: number;
}

const mirrored = { '<': '>', '=': '=', '>': '<' } as const;

export function looksLikeLp(text: string): boolean {
  const section = new LpScanner(text.slice(0, 100_000)).section();
  return section === 'minimise' || section === 'maximise' || lineOfLpSolve(text) !== undefined;
}

/** lp_solve's format has the same file ending, and an objective such as "max: 3x + 2y;". */
function lineOfLpSolve(text: string): number | undefined {
  const start = text.slice(0, 100_000);
  const found = /^[ \t]*(?:(?:max|min)(?:imi[sz]e)?[ \t]*:[^;\\<>=]*;|\/\*)/im.exec(start);
  return found && /;[ \t]*$/m.test(start) ? start.slice(0, found.index).split('\n').length : undefined;
}

/** Reads the CPLEX LP format. */
export function readLp(text: string): ModelFile {
  const line = new LpScanner(text.slice(0, 100_000)).section() ? undefined : lineOfLpSolve(text);
  if (line)
    failAt(line, "this is lp_solve's format, not the CPLEX LP format; have lp_solve write it as MPS, with -wfmps");
  return new LpReader(text.replaceAll('\x1a', '')).read();
}

class LpReader {
  private readonly words: LpScanner;
  private readonly draft = new Draft((message) => this.words.fail(message));
  private readonly binaries: number[] = [];
  private readonly takenNames = new Set<string>();
  private readonly rows: ModelFile['rows'] = [];

  constructor(private readonly text: string) {
    const { draft } = this;
    const { names, doubtful } = oddNamesIn(text);
    for (const name of names)
      draft.assume("These were read as variables' names, though the LP format forbids them", name);
    for (const word of doubtful) draft.assume('These were read as arithmetic, and not as names', word);
    this.words = new LpScanner(text, names, (name) => draft.columnOf(name) !== undefined);
  }

  read(): ModelFile {
    const { words, draft } = this;
    const sense = words.section();
    if (sense !== 'minimise' && sense !== 'maximise') return words.expected('Minimize or Maximize');
    draft.sense = sense;
    const objective = this.readObjective();
    for (let section = words.section(); section !== 'end'; section = words.section()) {
      if (words.atEnd) words.fail('the file ends before End; it may have been cut short');
      if (!section) return words.expected('a sign, or a heading such as Subject To');
      while (words.inSection) this.readEntry(section);
    }
    if (!words.atEnd) words.fail(`there is more after End: ${quoted(words.line)}`);
    for (const column of this.binaries) {
      draft.lower[column] = Math.max(0, draft.lower[column]);
      draft.upper[column] = Math.min(1, draft.upper[column]);
    }
    return { ...draft.finish(), objective, rows: this.rows, setNames: {} };
  }

  private readObjective(): string | undefined {
    const { words, draft } = this;
    if (words.take(/multi-objectives/iy)) words.fail(unsupported('several objectives'));
    const label = words.label();
    const { terms, constant } = this.readSum();
    for (const [column, cost] of terms) draft.setCoefficient(undefined, column, cost);
    const inComment = /^\\\* constant term = ([-+.\de]+) \*\\/m.exec(this.text)?.[1];
    if (inComment) draft.assume(`The objective's constant ${inComment} was taken from GLPK's comment`);
    draft.constant = constant + Number(inComment ?? 0);
    return label;
  }

  private readEntry(section: Section): void {
    if (section === 'constraints' || section === 'general constraints') this.readConstraint(section);
    else if (section === 'bounds') this.readBound();
    else if (section === 'special ordered sets') this.readSet();
    else if (section === 'semi-continuous variables') this.draft.semicontinuous.add(this.readVariable());
    else if (section === 'integers' || section === 'binaries') {
      const column = this.readVariable();
      this.draft.integer[column] = 1;
      if (section === 'binaries') this.binaries.push(column);
    } else
      this.words.fail(unsupported(section === 'minimise' || section === 'maximise' ? 'several objectives' : section));
  }

  private readConstraint(section: Section): void {
    const { words } = this;
    const label = words.label();
    if (section === 'general constraints' && !words.line.includes('->')) words.fail(unsupported(section));
    if (words.peek(setType)) this.readSet(label);
    else this.readRow(label);
  }

  private readRow(label: string | undefined): void {
    const { words, draft } = this;
    const name = this.freeName(label, draft.rowNames.length + 1);
    let { sum, limits } = this.readComparison();
    if (words.sees('<->')) words.fail(unsupported('indicators that hold in both directions'));
    if (words.take(/->/y)) {
      const [[column, factor] = []] = sum.terms;
      const isSwitch =
        sum.terms.size === 1 && factor === 1 && limits.lower === limits.upper && [0, 1].includes(limits.lower);
      if (column === undefined || !isSwitch) this.words.fail('expected a binary variable, = and 0 or 1 before ->');
      draft.indicators.push({ constraint: name, variable: draft.names[column], value: limits.lower + 0 });
      ({ sum, limits } = this.readComparison());
    }
    // Several rows may share a line, but then the next has a comparison of its own.
    if (!words.startsLine && !words.atEnd && !/[<>=:]/.test(words.line)) this.refuseRightSide();
    const row = draft.addRow(name, limits);
    const type = limits.lower === limits.upper ? 'E' : limits.lower > -Infinity ? 'G' : 'L';
    this.rows.push({ type, rightHandSide: type === 'L' ? limits.upper : limits.lower });
    for (const [column, coefficient] of sum.terms) draft.setCoefficient(row, column, coefficient);
  }

  /** The limits are those of the terms alone. */
  private readComparison(): { sum: Sum; limits: Limits } {
    const { words } = this;
    const limits = { lower: -Infinity, upper: Infinity };
    let sum = this.readSum();
    let comparison = words.comparison();
    if (!comparison) words.expected('a sign, or one of <=, >= and =');
    else if (sum.terms.size > 0) restrict(limits, comparison, this.readRightSide());
    else {
      // A number in front: "2 <= x + y <= 5", "2 <= x + y", or an empty row such as "0 >= -1".
      restrict(limits, mirrored[comparison], sum.constant);
      sum = this.readSum(true);
      comparison = words.comparison();
      if (comparison) restrict(limits, comparison, this.readRightSide());
    }
    if (!Number.isFinite(sum.constant)) words.fail('this row has an infinite constant');
    return { sum, limits: { lower: limits.lower - sum.constant, upper: limits.upper - sum.constant } };
  }

  private readRightSide(): number {
    const { words } = this;
    const sign = words.sign() ?? 1;
    return (
      sign *
      (words.number() ??
        (words.inSection && words.peek(/[a-z_]/iy) ? this.refuseRightSide() : words.expected('a number')))
    );
  }

  private refuseRightSide(): never {
    return this.words.fail(`a right-hand side is one number; move ${quoted(this.words.line.trim())} to the left`);
  }

  /** The format lets rows share a name, and tables do not. */
  private freeName(label: string | undefined, position: number): string {
    const wanted = label ?? String(position);
    let name = wanted;
    for (let copy = position; this.takenNames.has(name); copy++) name = `${wanted}~${copy}`;
    this.takenNames.add(name);
    return name;
  }

  /** With `endsWithLine`, a number alone at the end of its line is the whole sum. */
  private readSum(endsWithLine = false): Sum {
    const { words } = this;
    const sum: Sum = { terms: new Map(), constant: 0 };
    const lone = endsWithLine ? words.take(/[-+]?[ \t]*[\d.]+(e[-+]?\d+)?(?=[ \t]*([\r\n\\]|$))/iy) : undefined;
    if (lone) return { ...sum, constant: Number(lone.replace(/\s/g, '')) };
    for (let sign = words.sign(), isFirst = true; isFirst || sign; sign = words.sign(), isFirst = false) {
      const factor = words.number();
      if (factor !== undefined) words.take(/\*/y);
      const name = words.name(sign !== undefined && factor === undefined);
      if (words.sees('[') || words.sees('^') || words.sees('*')) words.fail(unsupported('quadratic terms'));
      const value = (sign ?? 1) * (factor ?? 1);
      if (name !== undefined) {
        const column = this.columnNamed(name);
        sum.terms.set(column, (sum.terms.get(column) ?? 0) + value);
      } else if (factor !== undefined) sum.constant += value;
      else if (sign) words.expected('a number or a variable');
    }
    return sum;
  }

  private readBound(): void {
    const { words, draft } = this;
    const sign = words.sign();
    const value = words.number() ?? (sign && words.expected('a number'));
    const before = value === undefined ? undefined : (words.comparison() ?? words.expected('one of <=, >= and ='));
    const column = this.readVariable();
    const bounds = { lower: draft.lower[column], upper: draft.upper[column] };
    if (before && value !== undefined) restrict(bounds, mirrored[before], (sign ?? 1) * value);
    const after = words.comparison();
    if (after) restrict(bounds, after, this.readValue());
    else if (!before && words.take(/free(?!\S)/iy)) Object.assign(bounds, { lower: -Infinity, upper: Infinity });
    else if (!before) words.expected(`a bound for "${draft.names[column]}"`);
    [draft.lower[column], draft.upper[column]] = [bounds.lower, bounds.upper];
  }

  /** `name: S1:: x:1 y:2` */
  private readSet(given?: string): void {
    const { words, draft } = this;
    const label =
      given ??
      (words.peek(setType)
        ? undefined
        : words
            .take(/[^\s:]+[ \t]*:/y)
            ?.slice(0, -1)
            .trim());
    const type = Number((words.take(setType) ?? words.expected('S1:: or S2::'))[1]);
    const set = this.freeName(label ?? 'set', draft.sets.length + 1);
    for (let member = words.take(setMember); member !== undefined; member = words.take(setMember)) {
      const colon = member.lastIndexOf(':');
      const variable = member.slice(0, colon).trim();
      this.columnNamed(variable);
      draft.sets.push({ set, type, variable, weight: Number(member.slice(colon + 1)) });
    }
  }

  private readValue(): number {
    return (this.words.sign() ?? 1) * (this.words.number() ?? this.words.expected('a number'));
  }

  private readVariable(): number {
    return this.columnNamed(this.words.name() ?? this.words.expected('a variable'));
  }

  private columnNamed(name: string): number {
    return this.draft.columnOf(name) ?? this.draft.addColumn(name);
  }
}

const setType = /S[12][ \t]*::/iy;
/** What goes on after its number is a row with a label, not a member. */
const setMember =
  /[^\s\\]{1,300}?[ \t]*:[ \t]*[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?(?!\S)(?=[ \t]*(?:[\r\n\\]|$|\S{1,300}[ \t]*:))/iy;

function restrict(limits: Limits, comparison: keyof typeof mirrored, value: number): void {
  if (comparison !== '<') limits.lower = value;
  if (comparison !== '>') limits.upper = value;
}
