import { minBy, range } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import { type Load, readyAt, type Schedule, type Tray } from './schedule.ts';

/** Changes the schedule about a tray. False if it cannot be done, and the caller undoes the rest. */
type Move = (schedule: Schedule, tray: Tray, random: Random) => boolean;

/** When the rest of its unit can be assembled. */
function wantedAt({ unit }: Tray): number {
  return unit.trays.reduce((latest, { load }) => Math.max(latest, load ? readyAt(load) : 0), unit.due);
}

const openLoad: Move = (schedule, tray, random) => {
  const { autoclaves, periods } = schedule.data;
  const { cure } = tray;
  const able = random.shuffled(range(autoclaves.length).filter((one) => autoclaves[one].length >= tray.length));
  const load: Load = { cure, autoclave: 0, start: 0, trays: [] };
  for (let start = wantedAt(tray) - cure.duration; start + cure.duration < periods; start = Math.max(0, start + 1)) {
    if (!able.some((autoclave) => schedule.attempt(() => schedule.place(load, autoclave, start, -1)))) continue;
    schedule.put(tray, load);
    return true;
  }
  return false;
};

/** Into the load with room that suits it best in time, or into a new one if that is cheaper. */
export const insert: Move = (schedule, tray, random) => {
  const wanted = wantedAt(tray);
  const { backlogCost } = schedule.data.products[tray.unit.product];
  const costIn = (load: Load): number =>
    Math.max(tray.holdingCost * (wanted - readyAt(load)), backlogCost * (readyAt(load) - wanted));
  const roomy = tray.cure.loads.filter((load) => schedule.room(load) >= tray.length);
  const best = minBy(roomy, (load) => costIn(load) + 3 * tray.holdingCost * random.next());
  if ((!best || costIn(best) > Math.min(...tray.cure.runCosts)) && openLoad(schedule, tray, random)) return true;
  schedule.put(tray, best);
  return best !== undefined;
};

/** To another load, in exchange for as many of its trays as must leave. */
const exchange: Move = (schedule, tray, random) => {
  const [from, to] = [tray.load, tray.cure.loads.length > 0 && random.pick(tray.cure.loads)];
  if (!from || !to || to === from) return false;
  let room = schedule.room(to) - tray.length;
  const leaving: Tray[] = [];
  for (const other of random.shuffled(to.trays)) {
    if (room >= 0 && random.chance(0.5)) break;
    leaving.push(other);
    room += other.length;
  }
  schedule.put(tray, to);
  for (const other of leaving) {
    if (from.trays.length > 0 && schedule.room(from) >= other.length) schedule.put(other, from);
    else if (!reinsert(schedule, [other], random)) return false;
  }
  return schedule.room(to) >= 0;
};

function reinsert(schedule: Schedule, trays: Tray[], random: Random): boolean {
  for (const tray of trays) schedule.put(tray, undefined);
  const weighed = trays.map((tray) => ({ tray, weight: tray.length * random.uniform(0.5, 1) }));
  return weighed.sort((one, other) => other.weight - one.weight).every(({ tray }) => insert(schedule, tray, random));
}

const repack: Move = (schedule, { load, cure }, random) =>
  load !== undefined && reinsert(schedule, [...new Set([...load.trays, ...random.pick(cure.loads).trays])], random);

const dissolve: Move = (schedule, { load }, random) => load !== undefined && reinsert(schedule, load.trays, random);

const remakeUnit: Move = (schedule, { unit }, random) => reinsert(schedule, unit.trays, random);

const giveUpUnit: Move = (schedule, { unit }) => {
  for (const tray of unit.trays) schedule.put(tray, undefined);
  return true;
};

const relocate: Move = (schedule, { load }, random) => {
  if (!load) return false;
  const autoclave = random.chance(0.3) ? load.autoclave : random.below(schedule.data.autoclaves.length);
  schedule.lift(load);
  return schedule.place(load, autoclave, load.start + random.integer(-2, 2), random.pick([-1, 1]));
};

const swap: Move = (schedule, { load }, random) => {
  const other = random.pick(schedule.trays).load;
  if (!load || !other || load === other) return false;
  const [first, second] = [{ ...load }, { ...other }];
  const push = random.pick([-1, 1]);
  const startIn = (place: Load, moved: Load): number => (push < 0 ? readyAt(place) - moved.cure.duration : place.start);
  schedule.lift(load);
  schedule.lift(other);
  return (
    schedule.place(load, second.autoclave, startIn(second, load), push) &&
    schedule.place(other, first.autoclave, startIn(first, other), push)
  );
};

const shares: [Move, number][] = [
  [exchange, 40],
  [relocate, 25],
  [swap, 25],
  [dissolve, 4],
  [repack, 3],
  [openLoad, 1],
  [remakeUnit, 1],
  [giveUpUnit, 1],
];

export const moves = shares.flatMap(([move, share]) => range(share).map(() => move));
