import type { Comparison } from './comparison/comparison.ts';
import { type Content, heading, html, page, section, tiles } from './page.ts';
import { formatNumber } from './progress.ts';
import { tableSection } from './table-section.ts';

export type { Comparison };

/** All but the heading, for a page of the caller's own. */
export function comparisonBody({ scenarios, verdicts, notes, tables }: Comparison): Content {
  const sentences = [...verdicts.map(({ text }) => text), ...notes];
  return [
    tiles(
      scenarios.map(({ name, objective }) =>
        objective === null
          ? { label: name, value: 'No plan', tone: 'bad' }
          : { label: name, value: formatNumber(objective) },
      ),
    ),
    section('What it comes to', undefined, html`<ul>${sentences.map((sentence) => html`<li>${sentence}</li>`)}</ul>`),
    Object.values(tables).map((table) => tableSection(table)),
  ];
}

/** One self-contained page. */
export function renderComparison(comparison: Comparison): string {
  const title = `${comparison.scenarios.length} plans side by side`;
  return page(`${title}: Lotfan`, [heading(`Lotfan · ${comparison.kind}`, title), comparisonBody(comparison)]);
}
