import { once } from '../../../../support/once.ts';
import { indexBy } from '../../../../tables/schema.ts';
import { boundsOf, infiniteFrom, limitsOf, type ModelFile } from '../../mip/index.ts';
import type { Change } from '../schema.ts';
import type { Line } from './lines.ts';

/** A change before it is given to an outcome. */
export type Entry = Omit<Change, 'block' | 'outcome'>;

/** How a random value is combined with the core's. */
export const combinations: Record<string, (core: number, value: number) => number> = {
  REPLACE: (_, value) => value,
  ADD: (core, value) => core + value,
  MULTIPLY: (core, value) => core * value,
};

const boundSides: Record<string, Entry['what']> = { UP: 'upper', UI: 'upper', LO: 'lower', LI: 'lower', FX: 'fixed' };

/** Turns the MPS-like lines of a stoch file into changes to the core's tables. */
export class EntryReader {
  combine = combinations.REPLACE;
  private readonly columnOf: (name: string) => number;
  private readonly rowOf: (name: string) => number;
  private readonly coefficients: () => Map<string, number>;

  constructor(private readonly core: ModelFile) {
    const { variables, constraints, coefficients } = core.data;
    this.columnOf = indexBy(variables, 'variable');
    this.rowOf = indexBy(constraints, 'constraint');
    this.coefficients = once(
      () => new Map(coefficients.map((row) => [`${row.variable} ${row.constraint}`, row.coefficient])),
    );
  }

  /** How many words come before the value: a bound's line starts with its type. */
  namesIn({ words }: Line): number {
    const isBound = Object.hasOwn(boundSides, words[0]) && this.columnOf(words[2]) >= 0;
    return isBound && this.rowOf(words[1]) < 0 && words[1] !== this.core.objective ? 3 : 2;
  }

  /** The changes made by the value at `position` of the line. */
  read(line: Line, position: number): Entry[] {
    const { data, objective } = this.core;
    const [first, name] = [line.words[0], line.words[position - 1]];
    const given = line.numberAt(position, 'a value');
    const over = (core = 0): number => this.combine(core, given);
    if (this.namesIn(line) === 3) {
      const what = boundSides[first];
      const { lower, upper } = boundsOf(data.variables[this.columnOf(name)]);
      return [{ what, variable: name, ...finite(over(what === 'upper' ? upper : lower)) }];
    }

    const row = this.rowOf(name);
    const column = this.columnOf(first);
    if (row < 0 && column >= 0 && name === this.core.setNames.bound) return this.bound(line, first, over);
    if (row < 0 && name !== objective) line.fail(`row "${name}" is not in the core file`);
    if (column >= 0 && row < 0) return [{ what: 'cost', variable: first, value: over(data.variables[column].cost) }];
    if (column >= 0) {
      const value = over(this.coefficients().get(`${first} ${name}`));
      return [{ what: 'coefficient', variable: first, constraint: name, value }];
    }
    if (first === this.core.setNames.range) line.fail('random ranges are not supported');
    // Files disagree with their cores on the right-hand side's name, but a misspelt column must not pass for it.
    if (!/^(rhs|right)/i.test(first) && first !== (this.core.setNames.rightHandSide ?? first))
      line.fail(`column "${first}" is not in the core file`);
    return row < 0 ? [{ what: 'constant', value: 0 - over(-data.constant) }] : this.sides(row, over);
  }

  /** `column set value` names no side, so it changes the one bound that the core gives the column. */
  private bound(line: Line, variable: string, over: (core: number) => number): Entry[] {
    const { lower, upper } = boundsOf(this.core.data.variables[this.columnOf(variable)]);
    const hasLower = Number.isFinite(lower) && lower !== 0;
    if (lower !== upper && hasLower === upper < Infinity) {
      line.fail(`it is not clear which bound of "${variable}" is meant; start the line with UP, LO or FX`);
    }
    return [
      {
        what: lower === upper ? 'fixed' : hasLower ? 'lower' : 'upper',
        variable,
        ...finite(over(hasLower ? lower : upper)),
      },
    ];
  }

  /** A new right-hand side takes a range along with it. */
  private sides(row: number, over: (core: number) => number): Entry[] {
    const { constraint, ...limits } = this.core.data.constraints[row];
    const { type, rightHandSide } = this.core.rows[row];
    const { lower, upper } = limitsOf(limits);
    const side = over(rightHandSide);
    if (lower === upper) return [{ what: 'fixed', constraint, ...finite(side) }];
    if (!Number.isFinite(upper - lower))
      return [{ what: type === 'L' ? 'upper' : 'lower', constraint, ...finite(side) }];
    return [
      { what: 'lower', constraint, ...finite(side + (lower - rightHandSide)) },
      { what: 'upper', constraint, ...finite(side + (upper - rightHandSide)) },
    ];
  }
}

function finite(value: number): { value?: number } {
  return Math.abs(value) < infiniteFrom ? { value } : {};
}
