import { runInNewContext } from 'node:vm';
import { parseHTML } from 'linkedom';
import { describe, expect, it } from 'vitest';
import { answersOf } from '../../shared/planning/answers/answers.ts';
import { renderReport } from '../../shared/report/report.ts';
import { script } from '../../shared/report/script.ts';
import { convergencePicture } from '../../shared/report/solve-pictures.ts';
import { checkInstance, kindNamed } from '../support/instances.ts';
import { solveInline } from '../support/solve.ts';

const kind = kindNamed('parallel-lines');
const instance = checkInstance({
  kind: kind.name,
  periods: 3,
  lotsPerPeriod: 2,
  notes: [{ note: 'staff.csv is not used' }],
  products: [
    { product: 'A', holdingCost: 1, backlogCost: 5, openingBacklog: 15 },
    { product: 'B', holdingCost: 1, backlogCost: 5, openingStock: 0.3 },
  ],
  machines: [{ machine: 'M', hours: 10 }],
  rates: ['A', 'B'].map((product) => ({ machine: 'M', product, hoursPerUnit: 1 })),
  changeovers: ['AB', 'BA'].map(([from, to]) => ({ machine: 'M', from, to, hours: 2, cost: 1 })),
  demand: [
    { product: 'A', period: 1, quantity: 4 },
    { product: 'A', period: 2, quantity: 3 },
    { product: 'A', period: 3, quantity: 6 },
    { product: 'B', period: 1, quantity: 0.1 },
    { product: 'B', period: 2, quantity: 0.2 },
  ],
});
const lots = [
  ['A', 10],
  ['A', 10],
  ['A', 4],
].map(([product, quantity], period) => ({ machine: 'M', period: period + 1, product, quantity }));
const plan = { lots: [...lots, { machine: 'M', period: 3, product: 'B', quantity: 1 }] };
const cellsOf = ({ columns, rows }) => rows.map((row) => columns.map((column) => row[column]));

it('gives the balance, what is late and the load, without noise', () => {
  const { balance, late, load } = answersOf(kind, instance, plan);
  expect(cellsOf(balance)).toEqual([
    ['A', 1, 4, 10, 0, 9],
    ['A', 2, 3, 10, 0, 2],
    ['A', 3, 6, 4, 0, 4],
    ['B', 1, 0.1, 0, 0.2, 0],
    ['B', 2, 0.2, 0, 0, 0],
    ['B', 3, 0, 1, 1, 0],
  ]);
  expect(cellsOf(late)).toEqual([
    ['A', 0, 5, 2, 2],
    ['A', 1, 4, 2, 1],
    ['A', 2, 2, 3, 1],
    ['A', 3, 4, undefined, undefined],
  ]);
  expect(cellsOf(load).at(-1)).toEqual(['M', 3, 5, 2, 10, 70]);
});

it('speaks of two lines only where there are two', () => {
  const about = (objective, bound) => convergencePicture([], { seconds: 1, objective, bound }, 'Cost').about;
  expect([about(2, 1), about(2, null), about(null, 1)].map((text) => /two/.test(text))).toEqual([true, false, false]);
});

describe('the report', async () => {
  const solved = await solveInline(instance, { method: 'monolithic' });
  const result = { ...solved, plan, breakdown: { holding: 8.731e-13, backlog: 75 } };
  const page = renderReport({ name: 'plant', kind, instance, result, events: [] });

  function opened() {
    const { document, Event } = parseHTML(page);
    runInNewContext(script, { document });
    const [, table] = document.querySelectorAll('[data-table]');
    return {
      document,
      table,
      fire: (node, type) => node.dispatchEvent(new Event(type, { bubbles: true })),
      column: (position) =>
        [...table.querySelectorAll('tbody tr:not([hidden])')].map((row) => row.children[position].textContent),
    };
  }

  it('opens with the notes, and prints no noise', () => {
    expect(opened().document.querySelector('header + section').textContent).toBe('Notesstaff.csv is not used');
    expect(page).not.toContain('8731');
  });

  it('sorts figures as numbers, and filters by words and comparisons', () => {
    const { table, fire, column } = opened();
    fire(table.querySelectorAll('th button')[3], 'click');
    expect(column(3)).toEqual(['0', '0', '1', '4', '10', '10']);
    fire(table.querySelectorAll('th button')[3], 'click');
    expect(column(3)[0]).toBe('10');
    const input = table.querySelector('input');
    for (const [typed, products] of [
      ['b', 'BBB'],
      ['backlog > 2', 'AA'],
      ['period=3 b', 'B'],
    ]) {
      input.value = typed;
      fire(input, 'input');
      expect(column(0).join('')).toBe(products);
    }
  });

  it('shows a chosen product alone', () => {
    const { document, fire, column } = opened();
    document.querySelector('option[value="B"]').selected = true;
    fire(document.querySelector('[data-choice]'), 'input');
    const texts = (selector, of) => [...document.querySelectorAll(selector)].map(of);
    expect(texts('.alone title', (node) => node.textContent)).toEqual([
      'period 1: 0.2 units',
      'period 2: 0 units',
      'period 3: 1 units',
    ]);
    expect(texts('rect[data-name]:not(.faded)', (bar) => bar.dataset.name)).toEqual(['B']);
    expect(column(0)).toEqual(['B', 'B', 'B']);
  });
});
