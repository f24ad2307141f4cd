import * as Plot from '@observablehq/plot';
import { raw } from 'hono/html';
import { parseHTML } from 'linkedom/worker';
import { largestOf, withoutNoise } from '../planning/checks.ts';
import type { Picture } from '../planning/pictures/picture.ts';
import { type Colours, fillColours } from './colours.ts';
import { drawingOf, width } from './drawings.ts';
import { type Content, type Html, html, section } from './page.ts';

const mostLegendEntries = 48;

/** A picture under its title. Pass the same `colours` to pictures that show the same things. */
export function pictureSection(picture: Picture, colours: Colours = fillColours()): Html {
  const { title, about } = picture;
  if (picture.type !== 'stacks') return section(title, about, draw(picture, colours));
  const all = picture.layers.flatMap(({ values }) => values);
  if (all.every((value) => value === 0)) return section(title, about, undefined);
  // Beside a large stock, what is owed would be slices of less than a pixel.
  const layers = picture.layers.map((layer) => ({ ...layer, values: layer.values.map((value) => Math.min(0, value)) }));
  const hasBoth = all.some((value) => value < 0) && all.some((value) => value > 0);
  const below =
    hasBoth && draw({ ...picture, layers, limit: undefined }, colours, 'What hangs below the line, to its own scale');
  return section(title, about, [draw(picture, colours), below]);
}

/** The names that can be shown alone. */
export function namesIn(picture: Picture): string[] {
  const things = picture.type === 'lanes' ? picture.spans : picture.type === 'stacks' ? picture.layers : [];
  return things.flatMap(({ name, isLoss }) => (isLoss ? [] : name));
}

/** A picture as inline SVG, with its legend. With a `caption` it is a detail of the one before. */
export function draw(picture: Picture, colours: Colours = fillColours(), caption?: string): Html {
  const { options, legend } = drawingOf(picture, colours);
  const { document } = parseHTML('<html></html>');
  const svg = Plot.plot({ document, width, style: { fontSize: '12px' }, ariaLabel: picture.title, ...options });
  const entries = legend.map(
    ({ name, colour, isLine }) =>
      html`<li><svg width="12" height="12"><rect y="${isLine ? 5 : 0}" width="12" height="${isLine ? 2.5 : 12}" rx="3" fill="${colour}"/></svg>${name}</li>`,
  );
  const key = entries.length <= mostLegendEntries && html`<ul class="legend">${entries}</ul>`;
  // Names enter the SVG as text nodes, which the DOM escapes.
  if (caption) return html`<figure class="detail"><figcaption>${caption}</figcaption>${raw(svg.outerHTML)}</figure>`;
  return html`<figure${hooksFor(picture, colours)}>${raw(svg.outerHTML)}${key}</figure>`;
}

/** What the page's script needs to show one name alone. */
function hooksFor(picture: Picture, colours: Colours): Content {
  if (picture.type !== 'stacks') return undefined;
  const scale = largestOf(picture.layers.map(({ values }) => largestOf(values)));
  const layers = picture.layers
    .filter(({ isLoss }) => !isLoss)
    .map(({ name, values }) => [name, colours(name), values.map((value) => withoutNoise(value, scale))]);
  return html` data-stacks="${JSON.stringify({ unit: picture.unit, layers })}"`;
}
