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
