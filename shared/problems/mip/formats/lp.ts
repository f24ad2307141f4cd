import type { Limits, MipData } from '../schema.ts';
import { constraintRow, type DraftVariable, emptyTables, unsupported, variableRow } from './draft.ts';
import { LpScanner, type Section } from './lp-scanner.ts';

interface Sum {
  terms: Map<DraftVariable, number>;
  constant: number;
}

const mirrored = { '<': '>', '=': '=', '>': '<' } as const;

export function looksLikeLp(text: string): boolean {
  const section = new LpScanner(text.slice(0, 100_000)).section();
  return section === 'minimise' || section === 'maximise';
}

/** Reads the CPLEX LP format. */
export function readLp(text: string): MipData {
  return new LpReader(new LpScanner(text.replaceAll('\x1a', ''))).read();
}

class LpReader {
  private readonly data = emptyTables();
  private readonly variables = new Map<string, DraftVariable>();
  private readonly binaries: DraftVariable[] = [];
  private readonly rowNames = new Set<string>();

  constructor(private readonly words: LpScanner) {}

  read(): MipData {
    const { words, data } = this;
    const sense = words.section();
    if (sense !== 'minimise' && sense !== 'maximise') return words.expected('Minimize or Maximize');
    data.sense = sense;
    this.readObjective();
    for (let section = words.section(); section !== 'end'; section = words.section()) {
      if (words.atEnd) words.fail('the file ends before End; it may have been cut short');
      if (!section) return words.expected('a sign, or a heading such as Subject To');
      while (words.inSection) this.readEntry(section);
    }
    if (this.variables.size === 0) words.fail('the model has no variables');
    for (const binary of this.binaries) {
      binary.lower = Math.max(0, binary.lower);
      binary.upper = Math.min(1, binary.upper);
    }
    return { ...data, variables: Array.from(this.variables.values(), variableRow) };
  }

  private readObjective(): void {
    if (this.words.take(/multi-objectives/iy)) this.words.fail(unsupported('several objectives'));
    this.words.label();
    const { terms, constant } = this.readSum();
    for (const [variable, cost] of terms) variable.cost = cost;
    this.data.constant = constant;
  }

  private readEntry(section: Section): void {
    if (section === 'constraints') this.readConstraint();
    else if (section === 'bounds') this.readBound();
    else if (section === 'integers' || section === 'binaries') {
      const variable = this.readVariable();
      variable.integer = true;
      if (section === 'binaries') this.binaries.push(variable);
    } else
      this.words.fail(unsupported(section === 'minimise' || section === 'maximise' ? 'several objectives' : section));
  }

  private readConstraint(): void {
    const { words, data } = this;
    const label = words.label() ?? String(data.constraints.length + 1);
    const limits = { lower: -Infinity, upper: Infinity };
    let sum = this.readSum();
    let comparison = words.comparison();
    if (!comparison) words.expected('a sign, or one of <=, >= and =');
    else if (sum.terms.size > 0) restrict(limits, comparison, this.readValue());
    else {
      // A number in front: "2 <= x + y <= 5", "2 <= x + y", or an empty row such as "0 >= -1".
      restrict(limits, mirrored[comparison], sum.constant);
      sum = this.readSum(true);
      comparison = words.comparison();
      if (comparison) restrict(limits, comparison, this.readValue());
    }
    if (words.sees('->')) words.fail(unsupported('indicator constraints'));

    // The format lets rows share a name, and tables do not.
    let constraint = label;
    for (let copy = data.constraints.length + 1; this.rowNames.has(constraint); copy++) constraint = `${label}~${copy}`;
    this.rowNames.add(constraint);
    data.constraints.push(constraintRow(constraint, limits.lower - sum.constant, limits.upper - sum.constant));
    for (const [{ name }, coefficient] of sum.terms) {
      if (coefficient !== 0) data.coefficients.push({ constraint, variable: name, coefficient });
    }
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
      const name = words.name();
      if (words.sees('[') || words.sees('^') || words.sees('*')) words.fail(unsupported('quadratic terms'));
      const value = (sign ?? 1) * (factor ?? 1);
      if (name !== undefined) {
        if (!Number.isFinite(value)) words.fail(`"${name}" has an infinite coefficient`);
        const variable = this.variableNamed(name);
        sum.terms.set(variable, (sum.terms.get(variable) ?? 0) + value);
      } else if (factor !== undefined) sum.constant += value;
      else if (sign) words.expected('a number or a variable');
    }
    return sum;
  }

  private readBound(): void {
    const { words } = this;
    const sign = words.sign();
    const value = words.number() ?? (sign && words.expected('a number'));
    const before = value === undefined ? undefined : (words.comparison() ?? words.expected('one of <=, >= and ='));
    const variable = this.readVariable();
    if (before && value !== undefined) restrict(variable, mirrored[before], (sign ?? 1) * value);
    const after = words.comparison();
    if (after) restrict(variable, after, this.readValue());
    else if (before) return;
    else if (words.take(/free(?!\S)/iy)) Object.assign(variable, { lower: -Infinity, upper: Infinity });
    else words.expected(`a bound for "${variable.name}"`);
  }

  private readValue(): number {
    return (this.words.sign() ?? 1) * (this.words.number() ?? this.words.expected('a number'));
  }

  private readVariable(): DraftVariable {
    return this.variableNamed(this.words.name() ?? this.words.expected('a variable'));
  }

  private variableNamed(name: string): DraftVariable {
    const known = this.variables.get(name);
    if (known) return known;
    const variable = { name, cost: 0, integer: false, lower: 0, upper: Infinity };
    this.variables.set(name, variable);
    return variable;
  }
}

function restrict(limits: Limits, comparison: keyof typeof mirrored, value: number): void {
  if (comparison !== '<') limits.lower = value;
  if (comparison !== '>') limits.upper = value;
}
