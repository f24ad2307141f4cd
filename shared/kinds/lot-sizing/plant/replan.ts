import { acceptanceThreshold } from '../../../methods/search/index.ts';
import type { Repaired } from '../../../planning/replanning.ts';
import { groupBy, sum } from '../../../support/arrays.ts';
import { Random } from '../../../support/random.ts';
import { now } from '../../../support/time.ts';
import { formatAmount, listed } from '../../../support/words.ts';
import { evaluate, movedLots } from './evaluate.ts';
import { afterFrozen } from './opening.ts';
import { addedUp, type Lot, type Plant, plantOf } from './plant.ts';
import { scalesOf } from './scales.ts';
import { lotRow, scheduleOf } from './schedule.ts';
import type { PlantData, PlantPlan } from './schema.ts';
import { Draft } from './search/draft.ts';
import { mend } from './search/fill.ts';
import { PlantWalker } from './search/landscape.ts';

/** The data with the plan's first periods frozen, behind what is frozen already, and its lots as the previous ones. */
export function anchor(data: PlantData, plan: PlantPlan, freeze: number, moveCost = data.moveCost): PlantData {
  const plant = plantOf(data);
  const { lots } = scheduleOf(plant, plan);
  const kept = plant.machines.flatMap((machine, index) =>
    afterFrozen(machine, lots[index]).filter(({ period }) => period < freeze),
  );
  return {
    ...data,
    frozenPeriods: Math.max(data.frozenPeriods, freeze),
    frozen: [...data.frozen, ...kept.map((lot) => lotRow(plant, lot))],
    moveCost,
    previous: moveCost > 0 ? lots.flat().map((lot) => lotRow(plant, lot)) : [],
  };
}

/** In a repair, moving a lot costs at least so many changeovers, and the search is this much cooler than one. */
const leastMoveCost = 2;
const coolness = 0.1;
const movesBetweenChecks = 2000;

/** A plan near this one that keeps the rules. */
export function repair(data: PlantData, plan: PlantPlan, seconds: number): Repaired | undefined {
  const deadline = now() + seconds;
  const plant = plantOf(data);
  const scales = scalesOf(plant);
  const schedule = scheduleOf(plant, plan);
  const previous = addedUp(schedule.lots.flat());
  const draft = new Draft(
    { ...plant, previous, moveCost: Math.max(plant.moveCost, leastMoveCost * scales.cost) },
    scales,
  );
  const random = new Random(1);
  draft.adopt(schedule);
  draft.books.commit();
  const walker = new PlantWalker(draft, random);
  for (mend(draft, random); draft.books.breaches > 0 && now() < deadline; mend(draft, random))
    for (let move = 0; move < movesBetweenChecks; move++)
      walker.step(random, acceptanceThreshold(walker.cost, coolness * scales.cost, random));
  const repaired = walker.plan();
  if (evaluate(plant, repaired).violations.length > 0) return undefined;
  return { plan: repaired, notes: [changesInWords(plant, previous, addedUp(scheduleOf(plant, repaired).lots.flat()))] };
}

function changesInWords(plant: Plant, before: Lot[], after: Lot[]): string {
  const [old, fresh] = [movedLots(before, after), movedLots(after, before)];
  const changes = [...groupBy([...old, ...fresh], ({ rate, period }) => `${rate.index} ${period}`).values()]
    .sort(([one], [other]) => one.period - other.period)
    .map((pair) => {
      const { machine, product, period } = lotRow(plant, pair[0]);
      const [was, is] = [old, fresh].map((side) =>
        sum(pair.filter((lot) => side.includes(lot)).map((lot) => lot.quantity)),
      );
      return `"${product}" on "${machine}" in period ${period} from ${formatAmount(was)} to ${formatAmount(is)}`;
    });
  const kept = `The repair kept ${formatAmount(before.length - old.length)} of the ${formatAmount(before.length)} lots`;
  return changes.length > 0
    ? `${kept}, and changed ${listed(changes)}.`
    : `${kept}, and changed only their order, purchases or waste.`;
}
