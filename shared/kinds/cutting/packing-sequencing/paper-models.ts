import { type Decomposition, partition, untaggedInMaster } from '../../../methods/benders/index.ts';
import type { Formulation } from '../../../methods/problem.ts';
import { coarse } from '../../../methods/subproblem.ts';
import { ModelBuilder, type Term, terms } from '../../../model/builder.ts';
import type { Model } from '../../../model/model.ts';
import { range } from '../../../support/arrays.ts';
import type { Cutter, Slot } from './cutter.ts';
import { addLine, type Line, requireSetups } from './line.ts';
import { addMicroPeriodCutter } from './micro-period-cutter.ts';
import { addObjectCutter } from './object-cutter.ts';
import type { PackingPlan } from './schema.ts';
import type { PackingSettings } from './settings.ts';
import { cutRows, fewestObjects, patternsIn, type Shop } from './shop.ts';
import { addPositions, cutSubtours } from './subtours.ts';

const cutters = { objects: addObjectCutter, 'micro-periods': addMicroPeriodCutter };
type ModelName = keyof typeof cutters;

/** Both stages, with subtours still allowed. */
interface Stages {
  builder: ModelBuilder;
  cutter: Cutter;
  line: Line;
}

/** Model 1 or 2 of Melega et al. (2021), with positions against subtours. */
export function paperModel(shop: Shop, name: ModelName, settings: PackingSettings): Formulation<PackingPlan> {
  const stages = addStages(shop, name, settings);
  for (const walks of [stages.cutter.walks, stages.line.walks])
    for (const [period, walk] of walks.entries()) addPositions(stages.builder, walk, settings.subtours, period);
  return formulationOf(shop, stages, stages.builder.build());
}

/** The same with subtours cut off as they turn up. Without a subproblem, Benders is then plain branch-and-cut. */
export function paperDecomposition(shop: Shop, settings: PackingSettings): Decomposition<PackingPlan> {
  const stages = addStages(shop, settings.model, settings);
  if (settings.subproblem) addMasterRows(shop, stages);
  const model = stages.builder.build();
  const inMaster = untaggedInMaster(model, 'recourse');
  if (!settings.subproblem) inMaster.fill(1);

  const masterColumns = range(inMaster.length).filter((column) => inMaster[column]);
  const positions = new Map(masterColumns.map((column, position) => [column, position]));
  const machines = [stages.cutter.walks, stages.line.walks].map((walks) =>
    walks.map((walk) => walk.arcs.map((arc) => ({ ...arc, column: positions.get(arc.column) ?? 0 }))),
  );
  return {
    ...partition(formulationOf(shop, stages, model), inMaster),
    separate: (point) => machines.flatMap((arcs) => cutSubtours(arcs, point, settings.subtourCuts)),
  };
}

function objectsIn(slots: Slot[], coefficient = 1): Term[] {
  return slots.map(({ isCut }) => [coefficient, isCut]);
}

function partsIn(slots: Slot[], part: number): Term[] {
  return slots.map(({ counts }) => [1, counts[part]]);
}

function addStages(shop: Shop, name: ModelName, { symmetryBreaking }: PackingSettings): Stages {
  const builder = new ModelBuilder();
  const cutter = cutters[name](builder, shop, symmetryBreaking);
  cutter.slots.forEach((slots, period) => {
    const hours = [...objectsIn(slots, shop.hoursPerObject), ...terms(cutter.movements[period], shop.knifeHours)];
    builder.atMost(hours, shop.hours[period].cuttingHours, { period, ...coarse });
  });
  const all = objectsIn(cutter.slots.flat());
  builder.atMost(all, shop.mostObjects);
  if (symmetryBreaking) builder.atLeast(all, fewestObjects(shop));
  return { builder, cutter, line: addLine(builder, shop, (part, period) => partsIn(cutter.slots[period], part)) };
}

/** (85) to (87), which tell the master a little of what the subproblem will ask. */
function addMasterRows(shop: Shop, { builder, cutter: { slots }, line }: Stages): void {
  requireSetups(builder, shop, line);
  for (const [part, { openingStock }] of shop.parts.entries())
    builder.atLeast(partsIn(slots.slice(0, -1).flat(), part), shop.needed[part] - openingStock);
  for (const [period, { cuttingHours }] of shop.hours.entries())
    builder.atMost(objectsIn(slots[period], shop.hoursPerObject), cuttingHours);
}

function formulationOf(shop: Shop, { cutter, line }: Stages, model: Model): Formulation<PackingPlan> {
  const { encode } = cutter;
  return {
    model,
    decode(values) {
      const objects = range(shop.periods).map((period) =>
        cutter
          .order(period, values)
          .filter(({ isCut }) => values[isCut] > 0.5)
          .map(({ counts }) => counts.map((column) => Math.round(values[column]))),
      );
      return { cuts: cutRows(shop, objects), lots: line.decode(values) };
    },
    encode:
      encode &&
      (({ cuts, lots }) => {
        const values = new Float64Array(model.cost.length);
        encode(patternsIn(shop, cuts), values);
        line.encode(lots, values);
        return values;
      }),
  };
}
