import { range } from '../support/arrays.ts';
import { once } from '../support/once.ts';

/** Whose names of days and months are read. */
export const languages = ['en', 'de', 'fr', 'es', 'pt', 'it', 'nl'];

/** A time of day as HH:MM, from such as 6:00, 06.30, 6h30, 0630, 14:00:00 or 2 pm. */
export function clockTimeOf(text: string): string | undefined {
  const found = /^(\d\d?)(?:[:.h]?(\d\d)(?::00)?)?\s*(?:([ap])\.?m\.?|h|uhr)?$/i.exec(text.trim());
  if (!found) return undefined;
  const [shown, minutes, half] = [Number(found[1]), found[2] ?? '00', found[3]?.toLowerCase()];
  const hours = half ? (shown % 12) + (half === 'p' ? 12 : 0) : shown;
  const time = `${String(hours).padStart(2, '0')}:${minutes}`;
  return time <= '24:00' && minutes < '60' && !(half && shown > 12) ? time : undefined;
}

/** Since midnight, of a time as `clockTimeOf` gives it. */
export function minutesOf(time: string): number {
  return 60 * Number(time.slice(0, 2)) + Number(time.slice(3));
}

export const withoutAccents = (text: string): string => text.toLowerCase().normalize('NFD').replace(/\p{M}/gu, '');

/** By language, from Monday. */
const dayNames = once(() =>
  languages.map((language) => {
    const format = new Intl.DateTimeFormat(language, { weekday: 'long', timeZone: 'UTC' });
    return range(7).map((day) => withoutAccents(format.format(Date.UTC(2001, 0, 1 + day))));
  }),
);

const spans: [RegExp, string][] = [
  [/^(daily|every ?day|all)$/, 'mon-sun'],
  [/^(week|work) ?days$/, 'mon-fri'],
  [/^weekends?$/, 'sat-sun'],
];

/** The days of such as `Mon-Fri`, `Sun to Thu` or `Mo, Mi, Fr`, with 0 for Monday. All names are of one language. */
export function weekdaysOf(text: string): number[] | undefined {
  const plain = withoutAccents(text).replaceAll('.', '').replaceAll('-feira', '').trim();
  const parts = (spans.find(([word]) => word.test(plain))?.[1] ?? plain)
    .replace(/\s+/g, ' ')
    .replace(/ (to|through|bis|au?|t\/m) | ?[-–—] ?/g, '-')
    .split(/ and |[ ,;/+&]+/)
    .map((part) => part.split('-'));
  for (const names of dayNames()) {
    const dayOf = (word: string): number => (word.length < 2 ? -1 : names.findIndex((name) => name.startsWith(word)));
    const ends = parts.map((words) => words.map(dayOf));
    if (ends.some((days) => days.length > 2 || days.includes(-1))) continue;
    const days = ends.flatMap(([first, last = first]) => range(((last - first + 7) % 7) + 1).map((day) => first + day));
    return range(7).filter((day) => days.includes(day) || days.includes(day + 7));
  }
  return undefined;
}
