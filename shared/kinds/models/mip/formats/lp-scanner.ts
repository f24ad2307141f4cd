import { failAt, quoted } from './draft.ts';

const blank = /(?:\s+|\\.*)*/y;
const number = /(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|inf(?:inity)?(?![^\s<>=+-])/iy;
/** Words need no blank between them, so "1.5.5" would read as 1.5 and the start of a name or of another row. */
const twoPoints = /\d*\.\d*\.\d/y;
/** Inside its brackets a name may hold what would otherwise end it, as in "ship[Saint-Malo,-1]" or "ship(0, 1)". */
const group = String.raw`\[(?:(?! [-+] )[^[\]<>=\\\r\n]){0,200}\]|\((?:(?! [-+] )[^()<>=\\\r\n]){0,200}\)`;
/** No name starts with a decimal, or "2 .5" would be 2 times a variable. */
const name = new RegExp(
  String.raw`(?!\.\d)[^\s\d<>=+\-*^:[\]\\](?:${group}|[^\s<>=+\-*^:\\]|:(?=[^\s<>=+\-:\\]))*`,
  'y',
);
/** A label runs to its last colon if a blank follows that, and otherwise to its first. */
const spacedLabel = new RegExp(String.raw`[^\s<>=+\-:\\](?:${group}|[^\s<>=\\[(]){0,300}?[ \t]*:(?![^\s+-])`, 'y');
const tightLabel = /[^\s<>=+\-:\\][^\s<>=:\\]*[ \t]*:/y;
const token = /[^\s<>=\\]+/y;
const restOfLine = /[^\r\n\\]*/y;
const comparison = /[<>]=?|=[<>=]?/y;

const headings = {
  minimise: 'minimi[sz]e|minimum|min',
  maximise: 'maximi[sz]e|maximum|max',
  constraints:
    'subject +to:?|such +that|s\\.t\\.|st\\.?|lazy +constraints(?: +-?\\d(?=[ \\t]*[\\r\\n\\\\]))?|user +cuts',
  'general constraints': 'general +constraints|gencons',
  bounds: 'bounds?',
  integers: 'generals?|gen|integers?',
  binaries: 'binary|binaries|bin',
  'semi-continuous variables': 'semi-continuous|semis?',
  'special ordered sets': 'sos',
  'piecewise-linear objectives': 'pwlobj',
  end: 'end',
};
export type Section = keyof typeof headings;
const sections = Object.keys(headings) as Section[];
const anyHeading = Object.values(headings).map((words) => `(${words})`);
/** What a comparison, a label's colon or "free" follows is a name, even if it reads like a heading. */
const heading = new RegExp(`(?:${anyHeading.join('|')})(?![^\\s\\\\])(?![ \\t]*(?:[<>=:]|free\\b))`, 'iy');

const listHeading = new RegExp(
  `^(${headings.integers}|${headings.binaries}|${headings['semi-continuous variables']})$`,
  'i',
);

/** The words of an LP file. Each method takes its kind of word if that comes next, and otherwise nothing. */
export class LpScanner {
  /** Whether the last word was the last of its line. */
  startsLine = true;
  /** Of the heading that opened this section, as written. */
  private opening = { word: '', isIndented: false };
  private position = 0;

  /** `oddNames` are read whole. `isVariable` knows the names that have been met so far. */
  constructor(
    private readonly text: string,
    private readonly oddNames: ReadonlySet<string> = new Set(),
    private readonly isVariable: (name: string) => boolean = () => false,
  ) {
    this.skipBlank();
    this.startsLine = true;
  }

  get atEnd(): boolean {
    return this.position >= this.text.length;
  }

  /** Whether the section goes on. A heading counts only at the start of a line. */
  get inSection(): boolean {
    const word = this.startsLine ? this.peek(heading) : undefined;
    return !this.atEnd && (word === undefined || (this.isVariable(word) && this.readsAsVariable(word)));
  }

  get line(): string {
    return this.peek(restOfLine) ?? '';
  }

  section(): Section | undefined {
    heading.lastIndex = this.position;
    const match = heading.exec(this.text);
    this.opening = { word: match?.[0] ?? '', isIndented: this.isIndented };
    this.take(heading);
    return match ? sections[match.findLastIndex(Boolean) - 1] : undefined;
  }

  label(): string | undefined {
    const spaced = this.take(spacedLabel);
    if (spaced !== undefined) return spaced.slice(0, -1).trim();
    // A name with a colon in it may open a row that has no label.
    const word = this.peek(name) ?? '';
    if (word.includes(':') && (this.isVariable(word) || /[[(][^\])]*:/.test(word))) return undefined;
    return this.take(tightLabel)?.slice(0, -1).trim();
  }

  /** After a sign no heading can come, so `isSure` takes even a keyword for a name. */
  name(isSure = false): string | undefined {
    if (this.seesOddName) return this.take(token);
    return isSure || this.inSection ? this.take(name) : undefined;
  }

  peek(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.position;
    return pattern.test(this.text) ? this.text.slice(this.position, pattern.lastIndex) : undefined;
  }

  /** A run of signs, as 1 or -1. */
  sign(): number | undefined {
    let sign: number | undefined;
    for (let next = this.text[this.position]; next === '+' || next === '-'; next = this.text[this.position]) {
      sign = (sign ?? 1) * (next === '-' ? -1 : 1);
      this.position++;
      this.skipBlank();
    }
    return sign;
  }

  number(): number | undefined {
    if (this.seesOddName) return undefined;
    twoPoints.lastIndex = this.position;
    if (twoPoints.test(this.text)) this.expected('a number');
    const word = this.take(number);
    return word === undefined ? undefined : word[0] > '9' ? Infinity : Number(word);
  }

  comparison(): '<' | '=' | '>' | undefined {
    const word = this.take(comparison);
    return word === undefined ? undefined : word.includes('<') ? '<' : word.includes('>') ? '>' : '=';
  }

  sees(word: string): boolean {
    return this.text.startsWith(word, this.position);
  }

  /** `pattern` must be sticky. */
  take(pattern: RegExp): string | undefined {
    const word = this.peek(pattern);
    if (word === undefined) return undefined;
    this.position += word.length;
    this.skipBlank();
    return word;
  }

  expected(what: string): never {
    const [found] = this.text.slice(this.position, this.position + 100).split(/\s/);
    return this.fail(`expected ${what}, found ${this.atEnd ? 'the end of the file' : quoted(found)}`);
  }

  fail(message: string): never {
    const before = this.text.slice(0, this.position);
    return failAt((this.atEnd ? before.trimEnd() : before).split(/\r\n?|\n/).length, message);
  }

  private get seesOddName(): boolean {
    return this.oddNames.size > 0 && this.oddNames.has(this.peek(token) ?? '');
  }

  private get isIndented(): boolean {
    return /[ \t]/.test(this.text[this.position - 1] ?? '');
  }

  /** For a word at the start of a line that is both a heading and a variable's name. */
  private readsAsVariable(word: string): boolean {
    const rest = this.text.slice(this.position + word.length, this.position + word.length + 10_000);
    if (/^[ \t]*[-+]/.test(rest)) return true;
    if (!listHeading.test(this.opening.word)) return false;
    if (word.toLowerCase() === 'end') return rest.replace(/\\.*/g, '').trim() !== '';
    // A file's headings are written alike.
    const style = (each: string): string =>
      each === each.toLowerCase() ? 'lower' : each === each.toUpperCase() ? 'upper' : 'title';
    if (style(word) !== style(this.opening.word) || this.isIndented !== this.opening.isIndented) return true;
    return this.fail(
      `${quoted(word)} may be a heading or the variable of that name; indent the variable, or rename it`,
    );
  }

  private skipBlank(): void {
    blank.lastIndex = this.position;
    blank.test(this.text);
    this.startsLine = false;
    for (; this.position < blank.lastIndex; this.position++) {
      const character = this.text[this.position];
      if (character === '\n' || character === '\r') this.startsLine = true;
    }
  }
}
