import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { strFromU8, unzipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { instanceSheets, templateSheets } from '../../shared/instances/instance-sheets.ts';
import { formatTables } from '../../shared/tables/json.ts';
import { csvZip, formatCsv } from '../../shared/tables/write-csv.ts';
import { writeWorkbook } from '../../shared/tables/write-workbook.ts';
import { checkInstance, generateInstance, kinds, readInstance, withKind } from '../support/instances.ts';
import { awkwardNames, plantWith } from '../support/names.ts';

const writers = {
  xlsx: (instance) => writeWorkbook(withKind(instanceSheets)(instance)),
  template: (instance) => writeWorkbook(withKind(templateSheets)(instance)),
  csv: (instance) => csvZip(withKind(instanceSheets)(instance)),
  gzip: (instance) => gzipSync(formatTables(instance)),
};

async function readQuietly(bytes) {
  const notes = [];
  const instance = await readInstance({ name: 'upload', bytes }, undefined, (note) => notes.push(note));
  expect(notes).toEqual([]);
  return instance;
}

describe.each(kinds)('$name', (kind) => {
  const example = checkInstance(JSON.parse(readFileSync(`examples/${kind.name}.json`, 'utf8')));

  it.each(Object.keys(writers))('round-trips through %s', async (format) => {
    for (const instance of [example, generateInstance(kind, 'tiny', 1)]) {
      expect(await readQuietly(await writers[format](instance))).toEqual(instance);
    }
  });

  it('is recognised by its sheets alone', async () => {
    const sheets = withKind(instanceSheets)(example);
    sheets[0].rows = sheets[0].rows.filter(([name]) => name !== 'kind');
    expect(await readQuietly(csvZip(sheets))).toEqual(example);
  });

  it('has no table under the name of another sheet', () => {
    const tables = [...Object.keys(kind.instance.tables), ...Object.keys(kind.plan.tables)];
    expect(tables.filter((name) => /^(settings|guide|summary)$/i.test(name) || name.length > 31)).toEqual([]);
  });
});

describe('names', () => {
  const plant = plantWith(awkwardNames);

  it.each(['xlsx', 'csv'])('survive %s', async (format) => {
    expect(await readQuietly(await writers[format](plant))).toEqual(plant);
  });

  it('start no formula in a CSV file, where negative numbers stay numbers', () => {
    expect(formatCsv([['=1+1', '+1', '-1', '@SUM(A1)', '\t=1', 'a;=1', -1.5]])).toBe(
      `'=1+1,'+1,'-1,'@SUM(A1),"'\t=1","a;=1",-1.5\n`,
    );
  });

  it('are never formulas in a workbook', async () => {
    const parts = unzipSync(await writers.xlsx(plant));
    expect(strFromU8(parts['xl/sharedStrings.xml'])).toContain('<t>=1+1</t>');
    expect(Object.values(parts).some((part) => /<f[ >]/.test(strFromU8(part)))).toBe(false);
  });
});
