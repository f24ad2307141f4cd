import { InputError } from '../support/errors.ts';

export interface NumberRule {
  whole?: boolean;
  /** 0 by default. */
  least?: number;
  most?: number;
}

const decimal = /^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$/;

interface Line {
  number: number;
  words: string[];
}

function linesOf(text: string): Line[] {
  // Old DOS editors end a file with Ctrl-Z.
  const lines = text.replaceAll('\x1a', '').split(/\r\n?|\n/);
  return lines.map((line, index) => ({ number: index + 1, words: line.split(/\s+/).filter(Boolean) }));
}

/** Reads the unlabelled numbers of benchmark files. Errors name the line and what was expected there. */
export class NumberReader {
  private readonly lines: Line[];
  private lineIndex = 0;
  private wordIndex = 0;

  /** For a part of a file, give its lines, what to call its end, and where it begins. */
  constructor(
    source: string | Line[],
    private readonly ending = 'the file ends',
    private latestLine = 1,
  ) {
    this.lines = (typeof source === 'string' ? linesOf(source) : source).filter(({ words }) => words.length > 0);
  }

  /** How many words each line holds, for telling formats apart. */
  get shape(): number[] {
    return this.lines.map(({ words }) => words.length);
  }

  get atEnd(): boolean {
    return this.lineIndex >= this.lines.length;
  }

  /** The next number, wherever the line breaks. */
  next(what: string, { whole, least = 0, most = Infinity }: NumberRule = {}): number {
    const { words } = this.currentLine(what);
    const word = words[this.wordIndex++];
    if (this.wordIndex === words.length) [this.lineIndex, this.wordIndex] = [this.lineIndex + 1, 0];
    const value = decimal.test(word) ? Number(word) : Number.NaN;
    if (!Number.isFinite(value)) this.fail(`${what}: "${word.slice(0, 20)}" is not a number`);
    if (whole && !Number.isInteger(value)) this.fail(`${what}: ${word} is not a whole number`);
    if (value < least) this.fail(`${what}: ${word} ${value < 0 ? 'is negative' : `is below ${least}`}`);
    if (value > most) this.fail(`${what}: ${word} is above ${most}`);
    return value;
  }

  /** The rest of the line, which must hold `count` numbers if that is given. */
  line(what: string, count?: number, rule?: NumberRule): number[] {
    const found = this.currentLine(what).words.length - this.wordIndex;
    if (count !== undefined && found !== count) this.fail(`${what}: expected ${count} numbers, found ${found}`);
    return Array.from({ length: found }, () => this.next(what, rule));
  }

  /** Reads `count` items one by one, so that a wrong count runs into the end of the file and not out of memory. */
  repeat<Item>(count: number, read: (index: number) => Item): Item[] {
    const items: Item[] = [];
    while (items.length < count) items.push(read(items.length));
    return items;
  }

  expectEnd(): void {
    if (this.atEnd) return;
    this.currentLine('');
    this.fail('the data is complete, but the file goes on; check the counts at its top');
  }

  /** Blames the line that was read last. */
  fail(message: string): never {
    throw new InputError([{ place: `line ${this.latestLine}`, message }]);
  }

  private currentLine(what: string): { words: string[] } {
    if (this.atEnd) this.fail(`${this.ending} before ${what}`);
    this.latestLine = this.lines[this.lineIndex].number;
    return this.lines[this.lineIndex];
  }
}
