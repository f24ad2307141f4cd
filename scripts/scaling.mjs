// npm run scaling
// Reads a `large` instance and builds its model, then does the same with ten times the periods, each in a process of its own.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { instanceSheets } from '../shared/instances/instance-sheets.ts';
import { range } from '../shared/support/arrays.ts';
import { InputError } from '../shared/support/errors.ts';
import { csvZip } from '../shared/tables/write-csv.ts';
import { generateInstance, kindNamed, kinds, problemOf, readInstance, withKind } from '../test/support/instances.ts';

function lengthened(instance, times) {
  const longer = { ...instance, periods: times * instance.periods };
  for (const [name, { columns }] of Object.entries(kindNamed(instance.kind).instance.tables)) {
    const column = Object.keys(columns).find((one) => columns[one].refers === 'periods');
    if (!column) continue;
    longer[name] = range(times).flatMap((copy) =>
      instance[name].map((row) => ({ ...row, [column]: row[column] + copy * instance.periods })),
    );
  }
  return longer;
}

async function measure(path) {
  const [started, memory] = [process.cpuUsage().user, process.memoryUsage().rss];
  const instance = await readInstance({ name: path, bytes: readFileSync(path) });
  const read = process.cpuUsage().user;
  const { model } = Object.values(problemOf(instance).formulations)[0]();
  return {
    entries: model.rows.values.length,
    read: (read - started) / 1e6,
    build: (process.cpuUsage().user - read) / 1e6,
    megabytes: (1024 * process.resourceUsage().maxRSS - memory) / 2 ** 20,
  };
}

/** Some kinds limit their periods, or will not write out a large model whole. */
function refusal(error) {
  if (error instanceof InputError) return { refused: error.faults[0].message };
  throw error;
}

function compare(kind, folder) {
  const instance = generateInstance(kind, 'large', 1);
  const [usual, tenfold] = [1, 10].map((times) => {
    const path = join(folder, `${times}.zip`);
    writeFileSync(path, csvZip(withKind(instanceSheets)(lengthened(instance, times))));
    return JSON.parse(execFileSync(process.execPath, [...process.execArgv, process.argv[1], path]));
  });
  const refused = usual.refused ?? tenfold.refused;
  if (refused) return `| ${kind.name} | refused: ${refused} | | | |`;
  const cell = (name, digits) => `${usual[name].toFixed(digits)} → ${tenfold[name].toFixed(digits)}`;
  return `| ${kind.name} | ${cell('entries', 0)} | ${cell('read', 2)} | ${cell('build', 2)} | ${cell('megabytes', 0)} |`;
}

if (process.argv[2]) console.log(JSON.stringify(await measure(process.argv[2]).catch(refusal)));
else {
  const folder = mkdtempSync(join(tmpdir(), 'lotfan-scaling-'));
  console.log(
    '| Kind | Model entries | Reading (CPU s) | Building (CPU s) | Memory added (MB) |\n|---|---|---|---|---|',
  );
  try {
    for (const kind of kinds.filter(({ instance }) => 'periods' in instance.scalars))
      console.log(compare(kind, folder));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
