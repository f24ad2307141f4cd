import { InputError } from '../../../../support/errors.ts';

/** A line of a time or stoch file. Section headings start in the first column. */
export class Line {
  constructor(
    readonly words: string[],
    private readonly number: number,
  ) {}

  get keyword(): string {
    return this.words[0].toUpperCase();
  }

  fail(message: string): never {
    throw new InputError([{ place: `line ${this.number}`, message }]);
  }

  numberAt(position: number, what: string): number {
    const word = this.words.at(position);
    // Fortran writes exponents with a D.
    const value = Number(word?.replace(/d(?=[-+]?\d+$)/i, 'e').replace(/inf(inity)?$/i, 'Infinity'));
    return Number.isNaN(value) ? this.fail(`expected ${what}, found ${word ? `"${word}"` : 'nothing'}`) : value;
  }
}

export interface Section {
  heading: Line;
  lines: Line[];
}

/** Splits a file at its headings. Without its closing ENDATA, a file may have been cut short and lost scenarios. */
export function sectionsOf(text: string, headings: readonly string[]): Section[] {
  const sections: Section[] = [];
  for (const [index, source] of text.split(/\r\n?|\n/).entries()) {
    if (source.trim() === '' || source.startsWith('*')) continue;
    const line = new Line(source.trim().split(/\s+/), index + 1);
    if (line.keyword === 'ENDATA') return sections;
    if (headings.includes(line.keyword) && (/^\S/.test(source) || sections.length === 0 || isIndentedHeading(line))) {
      sections.push({ heading: line, lines: [] });
    } else (sections.at(-1) ?? line.fail(`expected ${headings[0]}, found "${line.words[0]}"`)).lines.push(line);
  }
  throw new InputError('the file ends without ENDATA, so it may have been cut short');
}

/** Data has a number or a stage after its names; a heading has at most its options. */
function isIndentedHeading({ words }: Line): boolean {
  return words.slice(1).every((word) => /^(DISCRETE|REPLACE|ADD|MULTIPLY|LP|IP|MIP|IMPLICIT|EXPLICIT)$/i.test(word));
}
