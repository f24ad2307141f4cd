/** Of an average character on an axis and inside a bar, in pixels. Nothing can be measured without a browser. */
const characterWidth = { axis: 6.8, bar: 5.8 };
const longestLabel = 40;

/** The pixels that labels beside an axis need. */
export function marginFor(labels: string[]): number {
  const longest = labels.reduce((most, { length }) => Math.max(most, length), 0);
  return Math.min(longest, longestLabel) * characterWidth.axis + 20;
}

export function shorten(text: string): string {
  const characters = [...text.replace(/\s+/g, ' ')];
  return characters.length <= longestLabel ? characters.join('') : `${characters.slice(0, longestLabel - 1).join('')}…`;
}

/** A label broken into lines for a bar. Undefined if a word does not fit: half a name could be another's. */
export function wrap(text: string, pixels: number): string[] | undefined {
  const room = pixels / characterWidth.bar;
  const lines: string[] = [];
  for (const word of text.trim().split(/\s+/)) {
    if (word.length > room) return undefined;
    const joined = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && joined.length <= room) lines[lines.length - 1] = joined;
    else lines.push(word);
  }
  return lines;
}
