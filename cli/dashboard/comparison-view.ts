import { type Comparison, comparisonBody } from '../../shared/report/comparison-page.ts';
import { heading, html } from '../../shared/report/page.ts';
import type { View } from './layout.ts';

/** `ids` are those of its scenarios, in their order. */
export function comparisonView(comparison: Comparison, ids: string[]): View {
  const title = `${ids.length} plans side by side`;
  const links = comparison.scenarios.map(
    ({ name }, place) =>
      html`${place > 0 && (place === 1 ? ' against ' : ', ')}<a href="/dashboard/jobs/${ids[place]}">${name}</a>`,
  );
  return { title, tab: 'Jobs', body: [heading(comparison.kind, title, links), comparisonBody(comparison)] };
}
