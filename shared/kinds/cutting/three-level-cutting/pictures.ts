import { byPeriod, loadTable, type MachineLoad } from '../../../planning/answers/load-table.ts';
import { pieceSpans } from '../../../planning/pictures/pattern-picture.ts';
import type { Picture } from '../../../planning/pictures/picture.ts';
import { stockPicture } from '../../../planning/pictures/stock-picture.ts';
import { groupBy, range } from '../../../support/arrays.ts';
import { formatAmount } from '../../../support/words.ts';
import { indexBy } from '../../../tables/schema.ts';
import type { PlantData, PlantPlan } from './schema.ts';

const mostPatterns = 60;

export function pictures(data: PlantData, plan: PlantPlan): Picture[] {
  const { periods, objects, parts, products, demand } = data;
  const [objectNamed, partNamed] = [indexBy(objects, 'object'), indexBy(parts, 'part')];
  const cutsOf = groupBy(plan.cuts, ({ pattern }) => pattern);
  const shown = plan.patterns.toSorted((one, other) => one.period - other.period).slice(0, mostPatterns);
  const spans = shown.flatMap(({ pattern, object }, lane) => {
    const cuts = cutsOf.get(pattern) ?? [];
    const pieces = cuts.map(({ part, count }) => ({ name: part, length: parts[partNamed(part)].length, count }));
    return [...pieceSpans(pieces, objects[objectNamed(object)].length, lane)];
  });
  const lanes = shown.map(({ period, object, quantity }) => `period ${period}: ${formatAmount(quantity)} × ${object}`);
  const rest =
    shown.length < plan.patterns.length ? ` These are the first ${shown.length} of ${plan.patterns.length}.` : '';
  const about = `Each bar is one setup of the saw, with the parts that it cuts from an object.${rest}`;
  return [
    {
      type: 'lanes',
      title: 'Cutting patterns',
      about,
      axis: 'length',
      lanes,
      spans,
      tables: { load: loadTable(loadsOf(data, plan)) },
    },
    stockPicture({ periods, opening: products.map(({ product }) => [product, 0]), made: plan.lots, used: demand }),
  ];
}

/** A period that is not in table capacities has no limit. */
function loadsOf({ periods, objects, products, capacities }: PlantData, plan: PlantPlan): MachineLoad[] {
  const [objectNamed, productNamed] = [indexBy(objects, 'object'), indexBy(products, 'product')];
  const sawRuns = plan.patterns.map((row) => {
    const { hoursPerCut, patternHours } = objects[objectNamed(row.object)];
    return { ...row, hoursPerUnit: hoursPerCut, setupHours: patternHours };
  });
  const levels = [
    ['making objects', 'objectHours', plan.objectLots.map((lot) => ({ ...objects[objectNamed(lot.object)], ...lot }))],
    ['cutting', 'cuttingHours', sawRuns],
    ['assembly', 'assemblyHours', plan.lots.map((lot) => ({ ...products[productNamed(lot.product)], ...lot }))],
  ] as const;
  return levels.map(([machine, limit, runs]) => ({
    machine,
    production: byPeriod<(typeof runs)[number]>(periods, runs, (run) => run.quantity * run.hoursPerUnit),
    changeovers: byPeriod<(typeof runs)[number]>(periods, runs, (run) => (run.quantity > 0 ? run.setupHours : 0)),
    available: range(periods).map((period) => capacities.find((row) => row.period === period + 1)?.[limit] ?? Infinity),
  }));
}
