import type { Formulation } from '../../../methods/problem.ts';
import { coarse } from '../../../methods/subproblem.ts';
import { ModelBuilder, type Term, terms } from '../../../model/builder.ts';
import { arriving, eulerTrail, forbidSubtours } from '../../../planning/sequences/walks.ts';
import { range } from '../../../support/arrays.ts';
import { addLine, type Line, requireSetups } from './line.ts';
import type { PackingPlan } from './schema.ts';
import { addSequences, encodeSequences, entryOf } from './sequences.ts';
import {
  cutRows,
  knivesFor,
  leastCut,
  lengthOf,
  mostObjectsIn,
  type Pattern,
  patternsIn,
  type Shop,
  wholeAbove,
} from './shop.ts';
import { addPositions, type SubtourRows } from './subtours.ts';

/** Each has a column in every period. */
const mostPatterns = 5000;
/** So has each pair of knife settings. */
const mostKnives = 50;

/** Every way to cut an object, or undefined if there are too many. A part that nobody needs may save a knife movement. */
export function allPatterns(shop: Shop): Pattern[] | undefined {
  if (shop.mostPieces > mostKnives) return undefined;
  let patterns: Pattern[] = [[]];
  for (const { length } of shop.parts) {
    const longer: Pattern[] = [];
    for (const pattern of patterns) {
      const room = shop.objectLength - lengthOf(shop, pattern);
      for (let count = 0; count * length <= room; count++)
        if (longer.push([...pattern, count]) > mostPatterns + 1) return undefined;
    }
    patterns = longer;
  }
  return patterns.slice(1);
}

/**
 * Counts the objects of each pattern in each period, so no two solutions differ only in their numbering. The cutter
 * walks between knife settings: objects that take the same knives may as well be cut together.
 */
export function patternModel(shop: Shop, patterns: Pattern[], subtours: SubtourRows): Formulation<PackingPlan> {
  const { periods } = shop;
  const builder = new ModelBuilder();
  const knives = [...new Set(patterns.map((pattern) => knivesFor(shop, pattern)))];
  const settingOf = (pattern: Pattern): number => knives.indexOf(knivesFor(shop, pattern));
  const bySetting = knives.map((_, setting) =>
    range(patterns.length).filter((at) => settingOf(patterns[at]) === setting),
  );
  const distance = (from: number, to: number): number => Math.abs(knives[from] - knives[to]);
  const walks = addSequences(builder, {
    periods,
    setups: knives.length,
    cost: (from, to) => shop.knifeCost * distance(from, to),
    tagsOf: () => ({}),
    mayReturn: true,
  });

  const times = walks.map((walk, period) => {
    const [most, tags] = [mostObjectsIn(shop, period), { period }];
    const columns = patterns.map(() => builder.integer({ name: 'pattern', upper: most, tags }));
    bySetting.forEach((own, setting) => {
      const objects = terms(own.map((pattern) => columns[pattern]));
      builder.atMost([...objects, [-most, walk.visited[setting]]], 0, tags);
      // Knives move only for an object that is cut next.
      builder.atLeast([...objects, ...terms(arriving(walk.arcs, setting), -1)], 0, tags);
    });
    forbidSubtours(builder, walk, knives.length - 1, tags);
    const moving = walk.arcs.map(({ from, to, column }): Term => [shop.knifeHours * distance(from, to), column]);
    const { cuttingHours } = shop.hours[period];
    builder.atMost([...terms(columns, shop.hoursPerObject), ...moving], cuttingHours, { period, ...coarse });
    return columns;
  });
  // Sums over the horizon. Branching on them settles the packing before the timing.
  const addTotal = (columns: number[], cost = 0): number => {
    const total = builder.integer({ name: 'objects', cost, upper: shop.mostObjects });
    builder.equal([...terms(columns), [-1, total]], 0);
    return total;
  };
  const totals = patterns.map((_, pattern) => addTotal(times.map((columns) => columns[pattern])));
  const objectCount = addTotal(totals, shop.objectCost);

  const yieldOf = (columns: number[], part: number): Term[] =>
    columns.map((column, at) => [patterns[at][part], column]);
  const line = addLine(builder, shop, (part, period) => yieldOf(times[period], part));
  for (const [period, walk] of line.walks.entries()) addPositions(builder, walk, subtours, period);
  requireSetups(builder, shop, line);
  requireWholeParts(builder, shop, line, (part) => yieldOf(totals, part));

  function decode(values: Float64Array): PackingPlan {
    const objects = walks.map((walk, period) => {
      const waiting = bySetting.map((own) =>
        own.flatMap((pattern) => range(Math.round(values[times[period][pattern]])).map(() => patterns[pattern])),
      );
      // Where the walk returns to its entry, that setting's objects come last.
      const trail = eulerTrail(walk, entryOf(walk, values), values);
      return lastOfEach(trail).flatMap((setting) => waiting[setting]);
    });
    return { cuts: cutRows(shop, objects), lots: line.decode(values) };
  }

  const model = builder.build();
  const positions = new Map(patterns.map((pattern, position) => [pattern.join(), position]));
  function encode({ cuts, lots }: PackingPlan): Float64Array {
    const values = new Float64Array(model.cost.length);
    const objects = patternsIn(shop, cuts);
    objects.forEach((own, period) => {
      for (const position of own.map((pattern) => positions.get(pattern.join()) ?? 0))
        for (const column of [times[period][position], totals[position], objectCount]) values[column]++;
    });
    const orders = objects.map((own) => lastOfEach(own.map(settingOf)));
    encodeSequences(walks, orders, values);
    line.encode(lots, values);
    return values;
  }

  return { model, decode, encode };
}

function lastOfEach(settings: number[]): number[] {
  return settings.filter((setting, place) => settings.lastIndexOf(setting) === place);
}

/** Parts are cut whole, and the opening stock spares some only if period 1 makes a product that takes them. */
function requireWholeParts(builder: ModelBuilder, shop: Shop, { walks }: Line, cut: (part: number) => Term[]): void {
  leastCut(shop).forEach((least, part) => {
    const unaided = wholeAbove(shop.needed[part] + shop.parts[part].closingStock);
    const takers = walks[0].visited.filter((_, product) => shop.bill[part][product] > 0);
    builder.atLeast([...cut(part), ...terms(takers, unaided - wholeAbove(least))], unaided, { part });
    builder.atLeast(cut(part), wholeAbove(least), { part });
  });
}
