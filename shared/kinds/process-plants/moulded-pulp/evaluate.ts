import type { Evaluation } from '../../../methods/problem.ts';
import { exceeds, tidy } from '../../../planning/checks.ts';
import { unitsByPeriod } from '../../../planning/common-tables.ts';
import { heldAndOwed, netStock } from '../../../planning/stock/net-stock.ts';
import { groupBy, range, sum } from '../../../support/arrays.ts';
import { indexBy } from '../../../tables/schema.ts';
import { arrangementNames, type PulpData, type PulpPlan } from './schema.ts';

/** The rows of one pattern, or of one conveyor in it. */
type Rows = Pick<PulpPlan, 'lanes' | 'moulds'>;

function rowsWith({ lanes, moulds }: Rows, column: 'pattern' | 'conveyor', name: string): Rows {
  return { lanes: lanes.filter((row) => row[column] === name), moulds: moulds.filter((row) => row[column] === name) };
}

function mouldsOf(rows: Rows['moulds'], product: string): number {
  return sum(rows.filter((row) => row.product === product).map(({ moulds }) => moulds));
}

function* brokenOnConveyor(data: PulpData, faces: number, { lanes, moulds }: Rows): Generator<string> {
  const names = [...new Set(lanes.map(({ arrangement }) => arrangement))];
  if (names.length !== 1) return yield `has ${names.length} arrangements instead of one`;
  const productNamed = indexBy(data.products, 'product');
  const widthOf = ({ product }: { product: string }): number => data.products[productNamed(product)].width;
  const offered = data.arrangements.filter(({ arrangement }) => arrangement === names[0]);
  for (const width of new Set([...offered.map((row) => row.width), ...lanes.map(widthOf)])) {
    const there = offered.find((row) => row.width === width)?.lanes ?? 0;
    const filled = sum(lanes.filter((row) => widthOf(row) === width).map((row) => row.lanes));
    if (filled !== there) yield `fills ${filled} lanes of width ${width}, and ${names[0]} has ${there}`;
  }
  for (const { face, product } of moulds) {
    if (face > faces) yield `has no face ${face}`;
    if (!lanes.some((row) => row.product === product)) yield `has moulds of ${product}, and no lane for it`;
  }
  for (let face = 1; face <= faces; face++) {
    const held = moulds.filter((row) => row.face === face);
    const room = data.faceWidth - sum(held.map((row) => widthOf(row) * row.moulds));
    if (room < 0) yield `has moulds on face ${face} that are ${-room} too wide`;
    if (offered.some(({ width }) => width <= room)) yield `has room for another mould on face ${face}`;
    for (const row of lanes) {
      const least = row.lanes * Math.floor(data.faceWidth / data.conveyorWidth);
      if (mouldsOf(held, row.product) < least) yield `needs at least ${least} moulds of ${row.product} on face ${face}`;
    }
  }
  const perLane = new Set(lanes.map((row) => mouldsOf(moulds, row.product) / row.lanes));
  if (lanes.length > 1 && (perLane.size > 1 || ![...perLane].every(Number.isInteger)))
    yield 'does not have the same whole number of moulds for each lane';
}

function* brokenInPattern(data: PulpData, rows: Rows, orderedConveyors: boolean): Generator<string> {
  let latest = 0;
  for (const { conveyor, faces } of data.conveyors) {
    const own = rowsWith(rows, 'conveyor', conveyor);
    for (const rule of brokenOnConveyor(data, faces, own)) yield `conveyor ${conveyor} ${rule}`;
    const place = arrangementNames(data).indexOf(own.lanes[0]?.arrangement);
    if (orderedConveyors && place < latest) yield `conveyor ${conveyor} has its arrangement out of order`;
    latest = place;
  }
  for (const { product, moulds } of data.products) {
    const needed = mouldsOf(rows.moulds, product);
    if (needed > moulds) yield `it needs ${needed} moulds of ${product}, and there are ${moulds}`;
  }
  for (const { product, other } of data.incompatible) {
    if (mouldsOf(rows.moulds, product) > 0 && mouldsOf(rows.moulds, other) > 0)
      yield `${product} and ${other} cannot be made together`;
  }
}

interface SetupStep {
  cause: 'stops' | 'moulds' | 'arrangements';
  hours: number;
  cost: number;
}

function setupBetween(data: PulpData, before: Rows, after: Rows): SetupStep[] {
  const steps = data.conveyors.flatMap(({ conveyor }): SetupStep[] => {
    const [old, next] = [before, after].map((rows) => rowsWith(rows, 'conveyor', conveyor));
    const [from, to] = [old, next].map(({ lanes }) => lanes[0]?.arrangement);
    const rearranging = data.changeovers
      .filter((row) => from !== to && row.from === from && row.to === to)
      .map(({ hours, cost }): SetupStep => ({ cause: 'arrangements', hours, cost }));
    const remounting = data.products.flatMap(({ product, mouldHours, mouldCost }): SetupStep[] => {
      const moved = Math.abs(mouldsOf(next.moulds, product) - mouldsOf(old.moulds, product));
      return moved > 0 ? [{ cause: 'moulds', hours: moved * mouldHours, cost: moved * mouldCost }] : [];
    });
    return [...rearranging, ...remounting];
  });
  return steps.length > 0 ? [{ cause: 'stops', hours: data.stopHours, cost: data.stopCost }, ...steps] : [];
}

type Replayed = PulpPlan['runs'][number] & {
  setup: SetupStep[];
  lots: { product: string; period: number; quantity: number }[];
};

/** The runs in order, each with the setup before it and what it makes. The first pattern is already mounted. */
export function replay(data: PulpData, plan: PulpPlan): Replayed[] {
  const runs = [...plan.runs].sort((one, other) => one.period - other.period);
  const rows = runs.map(({ pattern }) => rowsWith(plan, 'pattern', pattern));
  return runs.map((run, place) => ({
    ...run,
    setup: place > 0 ? setupBetween(data, rows[place - 1], rows[place]) : [],
    lots: rows[place].moulds.map(({ product, moulds }) => ({
      product,
      period: run.period,
      quantity: moulds * data.speed * run.hours,
    })),
  }));
}

export function evaluate(data: PulpData, plan: PulpPlan, orderedConveyors: boolean): Evaluation {
  const breakdown = { stops: 0, moulds: 0, arrangements: 0, holding: 0, backlog: 0 };
  const runs = replay(data, plan);
  const violations = [...new Set(runs.map(({ pattern }) => pattern))].flatMap((pattern) =>
    [...brokenInPattern(data, rowsWith(plan, 'pattern', pattern), orderedConveyors)].map(
      (rule) => `pattern ${pattern}: ${rule}`,
    ),
  );
  if (runs.length === 0) violations.push('there is no run; an idle line lists its pattern with 0 hours');

  for (const [period, own] of groupBy(runs, (run) => run.period)) {
    const broken = (rule: string): void => void violations.push(`period ${period}: ${rule}`);
    const steps = own.flatMap(({ setup }) => setup);
    const used = sum([...own, ...steps].map(({ hours }) => hours));
    const available = data.calendar.find((row) => row.period === period)?.hours ?? data.hoursPerPeriod;
    for (const { cause, cost } of steps) breakdown[cause] += cost;
    if (own.some(({ hours }) => hours < 0)) broken('a run has negative hours');
    if (own.length > data.runsPerPeriod)
      broken(`there are ${own.length} runs, and at most ${data.runsPerPeriod} may be`);
    if (exceeds(used, available)) broken(`runs and setups take ${tidy(used)} of ${available} hours`);
  }

  const [made, due] = [runs.flatMap(({ lots }) => lots), data.demand].map((rows) =>
    unitsByPeriod(data.products, data.periods, rows),
  );
  for (const product of range(data.products.length)) {
    const { openingStock, holdingCost, backlogCost } = data.products[product];
    const { held, owed } = heldAndOwed(netStock(openingStock, made[product], due[product]));
    breakdown.holding += holdingCost * held;
    breakdown.backlog += backlogCost * owed;
  }
  return { objective: sum(Object.values(breakdown)), breakdown, violations };
}
