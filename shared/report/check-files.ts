import type { Kind } from '../planning/kind.ts';
import type { Picture } from '../planning/pictures/picture.ts';
import { formatTables } from '../tables/json.ts';
import type { Cell } from '../tables/sheet.ts';
import { csvFiles } from '../tables/write-csv.ts';
import { writeWorkbook } from '../tables/write-workbook.ts';
import { pictureSection } from './charts.ts';
import { fillColours } from './colours.ts';
import { type Content, heading, html, page, section, tiles } from './page.ts';
import type { PlanCheck } from './plan-check.ts';
import { planSheets } from './plan-files.ts';
import { formatNumber } from './progress.ts';
import { tableSection } from './table-section.ts';

/** By name: an edited plan, with all that follows from it worked out anew. */
export async function checkFiles(
  kind: Kind,
  name: string,
  check: PlanCheck,
  pictures: Picture[],
): Promise<Record<string, string | Uint8Array>> {
  const sheets = planSheets(kind, check);
  const rows: Cell[][] = [
    ['name', 'value'],
    ['kind', check.kind],
    ['keeps every rule', check.keepsRules ? 'yes' : 'no'],
    ['objective', Number.isFinite(check.objective) ? check.objective : null],
    ...Object.entries(check.breakdown).map(([cause, amount]) => [
      `of which ${cause}`,
      Number.isFinite(amount) ? amount : null,
    ]),
    ...check.violations.map((rule) => ['breaks', rule]),
    ...check.notes.map((note) => ['note', note]),
  ];
  return {
    'check.json': formatTables(check),
    ...csvFiles(sheets),
    'plan.xlsx': await writeWorkbook([...sheets, { name: 'summary', rows }]),
    'report.html': checkPage(name, check, pictures),
  };
}

function checkPage(name: string, check: PlanCheck, pictures: Picture[]): string {
  const { keepsRules, objective, breakdown, violations, notes, answers } = check;
  const colours = fillColours();
  const list = (title: string, items: string[]): Content =>
    items.length > 0 && section(title, undefined, html`<ul>${items.map((item) => html`<li>${item}</li>`)}</ul>`);
  return page(`${name}: Lotfan check`, [
    heading(`Lotfan · ${check.kind}`, name, 'This plan was checked as it was given, and not solved.'),
    tiles([
      {
        label: 'Rules',
        value: keepsRules ? 'All kept' : `${violations.length} broken`,
        tone: keepsRules ? 'good' : 'bad',
      },
      { label: 'Objective', value: formatNumber(objective) },
      ...Object.entries(breakdown).map(([cause, amount]) => ({
        label: `of which ${cause}`,
        value: formatNumber(amount),
      })),
    ]),
    list('The rules that it breaks', violations),
    list('Notes', notes),
    pictures.map((picture) => pictureSection(picture, colours)),
    Object.values(answers).map((table) => tableSection(table)),
  ]);
}
