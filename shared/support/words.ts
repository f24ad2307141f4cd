import { once } from './once.ts';

const formats = once(() => ({
  small: new Intl.NumberFormat('en-US', { maximumSignificantDigits: 4, signDisplay: 'negative' }),
  large: new Intl.NumberFormat('en-US', { maximumFractionDigits: 2 }),
}));

/** A quantity, with no more decimals than it needs. */
export function formatAmount(value: number): string {
  return formats()[Math.abs(value) < 100 ? 'small' : 'large'].format(value);
}

/** "a, b and c", or the first few and how many more. */
export function listed(items: readonly string[], most = 8): string {
  const shown = items.length > most + 1 ? [...items.slice(0, most), `${items.length - most} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}` : shown.join('');
}

/** "period 4", or "periods 1 to 3 and 7". */
export function numbered(noun: string, numbers: Iterable<number>): string {
  const sorted = [...new Set(numbers)].sort((one, other) => one - other);
  const firsts = sorted.filter((number, index) => sorted[index - 1] !== number - 1);
  const lasts = sorted.filter((number, index) => sorted[index + 1] !== number + 1);
  const runs = firsts.map((first, run) => (first === lasts[run] ? `${first}` : `${first} to ${lasts[run]}`));
  return `${noun}${sorted.length > 1 ? 's' : ''} ${listed(runs)}`;
}

/** 'product "Tea"', or 'products "Tea" and "Coffee"'. */
export function named(noun: string, names: readonly unknown[]): string {
  return `${noun}${names.length > 1 ? 's' : ''} ${listed(names.map((name) => `"${name}"`))}`;
}
