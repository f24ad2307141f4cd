/** The lines of a text, without holding them all at once. */
export function* linesOf(text: string): Generator<string> {
  const lineEnd = /\r\n?|\n/g;
  for (let start = 0; start < text.length; start = lineEnd.lastIndex || text.length) {
    lineEnd.lastIndex = start;
    yield text.slice(start, lineEnd.exec(text)?.index);
  }
}

export const freeFields = (line: string): string[] => line.trim().split(/\s+/);

/** Fixed MPS has its fields at these places, so that names may hold spaces. */
const fieldPlaces = [1, 4, 14, 24, 39, 49];

export const fixedFields = (line: string): string[] =>
  fieldPlaces.map((start, field) => line.slice(start, fieldPlaces[field + 1] ?? 61).trim()).filter(Boolean);

/** NaN for anything else. Fortran writes 1.5D+02. */
export function numberIn(word: string): number {
  if (/^[-+.\de]+$/i.test(word)) return Number(word);
  if (/^[-+]?inf(inity)?$/i.test(word)) return word.startsWith('-') ? -Infinity : Infinity;
  return Number(word.replace(/^([-+.\d]+)d|^.*/i, '$1e'));
}
