import { InputError } from '../support/errors.ts';
import {
  conditions,
  instanceTable,
  legend,
  plural,
  profileTitles,
  remarks,
  summaryTable,
  type TextTable,
} from './tables.ts';
import type { Benchmark, Profile } from './view.ts';

const factors = [1, 2, 5, 10, 100];

/** Names stay text: no markup, link or table cell comes out of them. An underscore inside a word is harmless. */
function escapeText(text: string): string {
  return text
    .replace(/\s+/g, ' ')
    .replace(/[\\`*[\]<>|&~$]|(?<![a-z\d])_|_(?![a-z\d])/gi, '\\$&')
    .replace(/\p{Cc}/gu, '');
}

/** Padded, so that it reads well in a terminal too. */
export function markdownTable({ header, rows }: TextTable): string {
  const lines = [header, ...rows].map((row) => row.map(escapeText));
  const widths = header.map((_, column) => Math.max(3, ...lines.map((row) => row[column].length)));
  const isFigure = header.map((_, column) => rows.some((row) => /^[-$]?[\d,.]+%?$/.test(row[column])));
  const line = (row: string[]): string =>
    `| ${row.map((cell, at) => (isFigure[at] ? cell.padStart(widths[at]) : cell.padEnd(widths[at]))).join(' | ')} |`;
  const rule = widths.map((width, column) => '-'.repeat(width - 1) + (isFigure[column] ? ':' : '-'));
  return [lines[0], rule, ...lines.slice(1)].map(line).join('\n');
}

function paragraphs(...parts: (string | false | undefined)[]): string {
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}

function bullets(lines: string[]): string {
  return lines.map((line) => `- ${escapeText(line)}`).join('\n');
}

/** The summary, for a terminal or a page of documentation. */
export function shortMarkdown(benchmark: Benchmark): string {
  const hasResults = benchmark.comparisons.length > 0;
  return paragraphs(
    hasResults && markdownTable(summaryTable(benchmark)),
    hasResults && benchmark.perInstance && markdownTable(instanceTable(benchmark)),
    bullets([...remarks(benchmark), ...(hasResults ? [conditions(benchmark)] : [])]),
  );
}

function profileSection({ measure, instances, lines }: Profile): string {
  const shareWithin = (points: [number, number][], factor: number): string =>
    `${Math.round(100 * (points.findLast(([ratio]) => ratio <= factor)?.[1] ?? 0))}%`;
  return paragraphs(
    `## Performance profile: ${profileTitles[measure]}`,
    `The share of runs within a factor of the best method, on the ${plural(instances.length, 'instance')} that all have run.`,
    markdownTable({
      header: ['Method', ...factors.map((factor) => `${factor}×`)],
      rows: lines.map(({ name, points }) => [name, ...factors.map((factor) => shareWithin(points, factor))]),
    }),
  ).trimEnd();
}

export function fullMarkdown(benchmark: Benchmark): string {
  const { name, description, profiles } = benchmark;
  return paragraphs(
    `# ${escapeText(name)}`,
    description && escapeText(description),
    markdownTable(summaryTable(benchmark)),
    legend,
    bullets([...remarks(benchmark, Infinity), conditions(benchmark)]),
    ...profiles.map(profileSection),
    '## Instances',
    markdownTable(instanceTable(benchmark)),
  );
}

/**
 * Puts a benchmark's summary between its markers in a page, or at the end of a page that lacks them. A benchmark
 * without results replaces no table.
 */
export function updatePage(page: string, marker: string, benchmark: Benchmark): string {
  const [open, close] = [`<!-- suite ${marker} -->`, `<!-- /suite ${marker} -->`];
  const block = `${open}\n${shortMarkdown(benchmark)}${close}`;
  const [start, end] = [page.indexOf(open), page.indexOf(close)];
  if (start < 0 && end < 0) return paragraphs(page.trimEnd(), `## ${escapeText(benchmark.name)}`, block);
  if (start < 0 || end < start) throw new InputError(`expected ${open} and, after it, ${close}`);
  if (benchmark.counts.done === 0 && page.slice(start, end).includes('\n|')) return page;
  return page.slice(0, start) + block + page.slice(end + close.length);
}
