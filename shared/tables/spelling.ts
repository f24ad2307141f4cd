/** A heading without what stands in brackets at its end, and that. */
export function splitUnit(heading: string): { stem: string; unit?: string } {
  const text = heading.normalize('NFKC').trim();
  const { 1: unit, index } = /[([]([^()[\]]*)[)\]]$/.exec(text) ?? { 1: undefined, index: 0 };
  if (index === 0) return { stem: text };
  const stem = text.slice(0, index);
  // "Hour(s)" are no seconds.
  return unit === 's' && /(hour|unit|day|piece)$/i.test(stem) ? { stem: `${stem}s` } : { stem: stem.trim(), unit };
}

/** A heading as it is compared: without case, spaces, punctuation, or a unit in brackets at its end. */
export function headingKey(heading: string): string {
  return splitUnit(heading)
    .stem.toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** The name that a heading stands for. */
export function nameFor(heading: string, names: readonly string[]): string | undefined {
  const key = headingKey(heading);
  return names.find((name) => name === heading) ?? names.find((name) => headingKey(name) === key);
}

/** Whether a heading may be a slip for `name`. Taking it for an extra would silently drop its data. */
export function resembles(heading: string, name: string): boolean {
  const [typed, meant] = [headingKey(heading), headingKey(name)];
  const slips = Math.min(2, Math.floor(meant.length / 4));
  return (meant.length >= 6 && typed.startsWith(meant)) || withinSlips(typed, meant, slips);
}

/** A slip is a letter added, dropped, changed, or swapped with the next. */
function withinSlips(one: string, other: string, slips: number): boolean {
  if (one === other) return true;
  if (one[0] === other[0]) return withinSlips(one.slice(1), other.slice(1), slips);
  if (slips === 0) return false;
  const rests = [[1, 0], [0, 1], [1, 1], ...(one[0] === other[1] && one[1] === other[0] ? [[2, 2]] : [])];
  return rests.some(([left, right]) => withinSlips(one.slice(left), other.slice(right), slips - 1));
}

/** What is left of a name after the changes that spreadsheets and typists make, such as 007 to 7. */
export function looseName(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/\s/g, '')
    .replace(/^0+(?=\d)/, '');
}
