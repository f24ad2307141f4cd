export type DecimalMark = '.' | ',';

const patterns: Record<DecimalMark, RegExp> = {
  '.': /^[-+]?((\d+|[1-9]\d{0,2}([, '])\d{3}(\3\d{3})*|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i,
  ',': /^[-+]?((\d+|[1-9]\d{0,2}([. '])\d{3}(\3\d{3})*)(,\d*)?|,\d+)(e[-+]?\d+)?$/i,
};

/** What a text means with a decimal point, and with a decimal comma. Only a text like 1.234 means two things. */
export function readings(text: string): Record<DecimalMark, number | undefined> {
  const plain = text
    .trim()
    .replace(/[！-～]/g, (wide) => wide.normalize('NFKC'))
    .replace(/^[−–]/, '-')
    .replace(/\s/g, ' ')
    .replaceAll('’', "'");
  const read = (mark: DecimalMark, grouping: RegExp): number | undefined =>
    patterns[mark].test(plain) ? Number(plain.replace(grouping, '').replace(',', '.')) : undefined;
  return { '.': read('.', /[, ']/g), ',': read(',', /[. ']/g) };
}

/** The marks that some text can only be read with. */
export function marksShownBy(texts: Iterable<string>): Set<DecimalMark> {
  const marks = new Set<DecimalMark>();
  for (const text of texts) {
    if (!/[.,]/.test(text)) continue;
    const { '.': point, ',': comma } = readings(text);
    if ((point === undefined) !== (comma === undefined)) marks.add(point === undefined ? ',' : '.');
  }
  return marks;
}

/** A length as a tape in inches shows it: 23 5/8, 23-5/8", 23⅝, 96 in, or 1' 11 5/8". `isMarked` if it says inches. */
export function inchesIn(written: string): { inches: number; isMarked: boolean } | undefined {
  const text = written
    .replace(/[¼-¾⅐-⅞]/g, (fraction) => ` ${fraction.normalize('NFKC')}`)
    .replaceAll('⁄', '/')
    .replace(/\s+/g, ' ')
    .trim();
  const parts =
    /^(?:(\d+) ?(?:['’′]|ft)[ -]*)?(?:(\d+(?:\.\d+)?)|(?:(\d+)[ -]+)?(\d+)\/(\d+))? ?(["”″]|''|in\.?)?$/.exec(text);
  if (!parts) return undefined;
  const [, feet, plain, whole, above, below, mark] = parts;
  // What is no proper fraction of a tape, such as 3/5 or 12/4, is more likely a date.
  const isFraction = Number(above) < Number(below) && [2, 4, 8, 16, 32, 64].includes(Number(below));
  if (above ? !isFraction : !(feet || (plain && mark))) return undefined;
  const inches = 12 * Number(feet ?? 0) + Number(plain ?? whole ?? 0) + (above ? Number(above) / Number(below) : 0);
  return { inches, isMarked: Boolean(feet ?? mark) };
}
