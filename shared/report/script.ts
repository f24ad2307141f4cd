import { createHash } from 'node:crypto';

/**
 * Sorts and filters a report's tables, and shows one product alone. It listens on the document, since the dashboard
 * puts reports into a page that is already there. Names reach it as text and attributes, and leave it as text.
 */
export const script = String.raw`(() => {
document.documentElement.classList.add('scripted');
const all = (root, selector) => [...root.querySelectorAll(selector)];
const chosen = () => document.querySelector('[data-choice]')?.value ?? '';
const numberIn = (cell) => (cell.textContent === '' ? NaN : Number(cell.textContent.replaceAll(',', '')));
const { compare } = new Intl.Collator(undefined, { numeric: true });
const figure = (value) => value.toLocaleString('en-US', Math.abs(value) < 100 ? { maximumSignificantDigits: 4 } : {});

function sort(heading) {
  const body = heading.closest('table').querySelector('tbody');
  const [column, isFigure] = [[...heading.parentNode.children].indexOf(heading), heading.classList.contains('figure')];
  const sign = heading.getAttribute('aria-sort') === 'ascending' ? -1 : 1;
  for (const other of heading.parentNode.children) other.removeAttribute('aria-sort');
  heading.setAttribute('aria-sort', sign > 0 ? 'ascending' : 'descending');
  const rows = [...body.children].map((row) => ({ row, cell: row.children[column] }));
  const isEmpty = ({ cell }) => cell.textContent === '';
  const order = (one, other) => (isFigure ? numberIn(one) - numberIn(other) : compare(one.textContent, other.textContent));
  rows.sort((one, other) => isEmpty(one) - isEmpty(other) || sign * order(one.cell, other.cell) || 0);
  body.replaceChildren(...rows.map(({ row }) => row));
}

function testsOf(table) {
  const headings = all(table, 'th').map((heading) => heading.textContent.toLowerCase());
  const typed = (table.querySelector('input')?.value ?? '').toLowerCase().replace(/\s*([<>]=?|=)\s*/g, '$1');
  return typed.split(/\s+/).filter(Boolean).map((term) => {
    const [, name, relation, value] = /^(.+?)([<>]=?|=)(.*)$/.exec(term) ?? [];
    const column = headings.indexOf(name);
    if (column < 0) return (cells) => cells.some((cell) => cell.textContent.toLowerCase().includes(term));
    return (cells) => {
      const excess = numberIn(cells[column]) - Number(value.replaceAll(',', ''));
      const sign = excess < 0 ? '<' : excess > 0 ? '>' : excess === 0 || cells[column].textContent.toLowerCase() === value ? '=' : '?';
      return value === '' || relation.includes(sign);
    };
  });
}

const subjectIn = (table, row) => row.children[table.dataset.subject]?.textContent;
const isListed = (name) => name !== '' && all(document, '[data-table]').some((table) => all(table, 'tbody tr').some((row) => subjectIn(table, row) === name));

function filter(table, name = isListed(chosen()) ? chosen() : '') {
  const [rows, tests] = [all(table, 'tbody tr'), testsOf(table)];
  const only = table.dataset.subject >= 0 ? name : '';
  for (const row of rows) row.hidden = (only !== '' && subjectIn(table, row) !== only) || !tests.every((test) => test([...row.children]));
  const count = rows.filter((row) => !row.hidden).length;
  table.querySelector('output').textContent = count < rows.length ? count + ' of ' + rows.length + ' rows' + (only && ', for ' + only) : '';
  if (only) table.open = true;
}

function shape(parent, name, attributes, text) {
  const node = parent.appendChild(document.createElementNS('http://www.w3.org/2000/svg', name));
  for (const [attribute, value] of Object.entries(attributes)) node.setAttribute(attribute, value);
  if (text) node.textContent = text;
  return node;
}

// A layer of a stack may be a hair's breadth, so alone it is drawn again to its own scale.
function drawAlone(chart, [name, colour, values], unit) {
  const svg = shape(chart, 'svg', { class: 'alone', viewBox: '0 0 1080 320', 'font-size': 12, 'text-anchor': 'middle', role: 'img', 'aria-label': name });
  const [low, high] = [Math.min(0, ...values), Math.max(0, ...values)];
  const [width, y] = [984 / values.length, (value) => 46 + (210 * (high - value)) / (high - low || 1)];
  shape(svg, 'text', { x: 0, y: 12, 'text-anchor': 'start' }, name + ', in ' + unit + (high === low ? ': none in any period' : ''));
  shape(svg, 'text', { x: 568, y: 316 }, 'period');
  for (const level of new Set([low, high, 0])) {
    shape(svg, 'line', { x1: 76, x2: 1060, y1: y(level), y2: y(level), stroke: 'currentColor', 'stroke-opacity': level ? 0.1 : 1 });
    if (level === 0 || Math.abs(y(level) - y(0)) > 12) shape(svg, 'text', { x: 70, y: y(level) + 4, 'text-anchor': 'end' }, figure(level));
  }
  values.forEach((value, period) => {
    const middle = 76 + width * (period + 0.5);
    const bar = { x: middle - 0.38 * width, width: 0.76 * width, y: y(Math.max(0, value)), height: Math.abs(y(value) - y(0)), fill: colour };
    shape(shape(svg, 'rect', bar), 'title', {}, 'period ' + (period + 1) + ': ' + figure(value) + ' ' + unit);
    if (value && width > 6.5 * figure(value).length) shape(svg, 'text', { x: middle, y: y(value) + (value > 0 ? -5 : 14) }, figure(value));
    if (period % Math.ceil(values.length / 36) === 0) shape(svg, 'text', { x: middle, y: 294 }, String(period + 1));
  });
}

function showOnly(name) {
  const charts = all(document, 'figure').map((chart) => ({ chart, layers: [], ...JSON.parse(chart.dataset.stacks ?? '{}') }));
  // A product that is never made is in no schedule, but those that share a stack with it are.
  const stacked = charts.map(({ layers }) => layers.map(([own]) => own)).filter((names) => names.includes(name));
  const peers = new Set([name, ...stacked.flat()]);
  for (const { chart, layers, unit } of charts) {
    chart.querySelector('.alone')?.remove();
    const layer = layers.find(([own]) => own === name);
    chart.classList.toggle('replaced', Boolean(layer));
    if (layer) drawAlone(chart, layer, unit);
    const marks = all(chart, '[data-name]').map((mark) => [mark, decodeURIComponent(mark.dataset.name)]);
    const isConcerned = marks.some(([, own]) => peers.has(own));
    for (const [mark, own] of marks) mark.classList.toggle('faded', isConcerned && own !== name);
  }
  const subject = isListed(name) ? name : '';
  for (const table of all(document, '[data-table]')) filter(table, subject);
}

document.addEventListener('input', ({ target }) => {
  if (target.matches('[data-choice]')) showOnly(target.value);
  else if (target.closest('[data-table]')) filter(target.closest('[data-table]'));
});
document.addEventListener('click', ({ target }) => {
  const heading = target.closest('[data-table] th');
  if (heading) sort(heading);
  const [choice, name] = [document.querySelector('[data-choice]'), target.closest('.legend li')?.textContent];
  if (!choice || !all(choice, 'option').some(({ value }) => value === name)) return;
  choice.value = choice.value === name ? '' : name;
  showOnly(choice.value);
});
document.defaultView?.addEventListener('beforeprint', () => {
  const closed = all(document, '[data-table]:not([open])').filter((table) => all(table, 'tbody tr:not([hidden])').length <= 1000);
  for (const table of closed) table.open = true;
  document.defaultView.addEventListener('afterprint', () => closed.forEach((table) => table.removeAttribute('open')), { once: true });
});
})();`;

/** For a content security policy, which then allows this script and no other. */
export const scriptSource = `'sha256-${createHash('sha256').update(script).digest('base64')}'`;
