import type { Kind } from '../planning/kind.ts';
import { InputError } from '../support/errors.ts';
import { openSheets } from '../tables/reading/archive.ts';
import { checkSheets } from '../tables/reading/check.ts';
import { type Located, locate } from '../tables/reading/locate.ts';
import { cellAt, placeOf, type SavedSheet } from '../tables/reading/saved-sheet.ts';
import { checkData, type Data, rowsOf } from '../tables/schema.ts';
import { settingsSheet } from '../tables/sheet.ts';
import { type Catalogue, kindNameOf } from './catalogue.ts';
import { refusePlan } from './foreign-files.ts';
import { checkInstance, type Instance } from './instance.ts';

/** An instance from a workbook or a zip of CSV files. */
export async function readInstanceSheets(
  catalogue: Catalogue,
  bytes: Uint8Array,
  kindName?: string,
  onNote?: (note: string) => void,
): Promise<Instance> {
  const sheets = await openSheets(bytes);
  const instance = await instanceIn(catalogue, sheets, kindName).catch(async (error) => {
    if (error instanceof InputError && (await isPlan(catalogue, sheets))) refusePlan();
    throw error;
  });
  for (const { note } of rowsOf(instance, 'notes')) onNote?.(String(note));
  return instance;
}

/** Whether the sheets have every table of some kind's plan, and none of its instance. */
async function isPlan(catalogue: Catalogue, sheets: SavedSheet[]): Promise<boolean> {
  const names = new Set(sheets.map(({ name }) => name));
  if (names.has(settingsSheet)) return false;
  return (await catalogue.all()).some(({ plan, instance }) => {
    const planned = Object.keys(plan.tables);
    const given = Object.keys(instance.tables).filter(
      (table) => !planned.includes(table) && !instance.tables[table].optional,
    );
    return (
      planned.every((table) => names.has(table)) &&
      !given.some((table) => names.has(table)) &&
      locate(sheets, plan).faults.length === 0
    );
  });
}

async function instanceIn(catalogue: Catalogue, sheets: SavedSheet[], kindName?: string): Promise<Instance> {
  const { settings } = locate(sheets, { scalars: {}, tables: {} });
  const [declared, version] = [settings.kind, settings.formatVersion].map(
    (source) => source && cellAt(source)?.text.trim(),
  );
  const own = catalogue.names.find((name) => name === declared?.toLowerCase().replace(/\s+/g, '-'));
  if (declared && !own) {
    const message = `unknown kind "${declared}"; choose from: ${catalogue.names.join(', ')}`;
    throw new InputError([{ place: placeOf(settings.kind), message }]);
  }
  const named = own ?? kindName;
  const { kind, located } = bestFit(sheets, named ? [await catalogue.named(named)] : await catalogue.all());
  // Where every sheet and column has its place, the tables leave no doubt.
  if (!named && located.notes.length > 0)
    located.assumptions.unshift(`the kind is taken to be ${kind.name}, whose tables fit best`);
  const formatVersion = version ? Number(version.replace(',', '.')) || version : 1;
  return checkSheets(located, kind.instance, (data) => {
    kindNameOf({ formatVersion, kind: kind.name }, kindName);
    return checkInstance(kind, data, [...located.assumptions, ...located.notes]);
  });
}

/** The one kind whose tables leave the least missing and the least unused. */
function bestFit(sheets: SavedSheet[], candidates: Kind[]): { kind: Kind; located: Located } {
  const fits = candidates.map((kind) => {
    const located = locate(sheets, kind.instance);
    const { faults, notes, assumptions, settings } = located;
    // A name that had to be interpreted counts for less than one that is unknown, and a setting that fits breaks a tie.
    return {
      kind,
      located,
      misfit: faults.length + notes.length + assumptions.length / 4 - Object.keys(settings).length / 64,
    };
  });
  if (fits.length === 1) return fits[0];
  const plausible = fits.filter(({ located }) => Object.keys(located.tables).length > 0);
  const best = plausible.filter(({ misfit }) => plausible.every((other) => misfit <= other.misfit));
  // Sheets that cannot be read may hold just what tells the kinds apart, so then only a full fit counts.
  const unreadable = sheets.flatMap(({ fault }) => fault ?? []);
  if (best.length === 1 && (unreadable.length === 0 || best[0].located.faults.length === 0)) return best[0];
  if (unreadable.length > 0) throw new InputError(unreadable);
  const names = (best.length > 0 ? best : fits).map(({ kind }) => kind.name).join(', ');
  throw new InputError(
    `cannot tell the kind of problem from ${sheets.map(({ label }) => label).join(', ')}; ` +
      `add the setting kind, or give --kind (${names}). "lotfan template" shows the sheets of each`,
  );
}

/** A plan from a workbook or a zip of CSV files, as `--out` wrote it or as a planner changed it. */
export async function readPlanSheets(
  kind: Kind,
  bytes: Uint8Array,
  instance: Instance,
  onNote?: (note: string) => void,
): Promise<Data> {
  const located = locate(await openSheets(bytes), kind.plan, true);
  if (Object.keys(located.labels).length === 0) {
    throw new InputError(`this holds no plan; expected: ${Object.keys(kind.plan.tables).join(', ')}`);
  }
  const plan = checkSheets(located, kind.plan, (data) =>
    checkData(kind.plan, data, { schema: kind.instance, data: instance }),
  );
  for (const note of [...located.notes, ...located.assumptions]) onNote?.(note);
  return plan;
}
