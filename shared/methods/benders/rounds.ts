import type { Model } from '../../model/model.ts';
import { clamp, range, sum } from '../../support/arrays.ts';
import type { Context, Run } from '../method.ts';
import { untilQuorum } from '../quorum.ts';
import { type Batch, type BatchResult, groupStart, type PartialCut, type Question, solveBatch } from './batch.ts';
import { isIntegral } from './certificate.ts';
import { type Cut, makeCut } from './cuts.ts';
import type { BendersProblem } from './decomposition.ts';
import { hasIntegers, memberCount } from './members.ts';

/** More batches than workers let the dispatcher even them out. */
const batchesPerWorker = 4;

export type BendersRun<State = unknown> = Run<State, BendersProblem>;

export interface RoundResult {
  /** Of the master's values and the subproblems' solutions together. Infinity unless all have one. */
  cost: number;
  isUnbounded: boolean;
  isUnfinished: boolean;
  /** Of the batches. Less than 1 if the round was given up. */
  shareSolved: number;
}

export interface Round {
  /** Settles when the quorum of batches is in. */
  enough: Promise<unknown>;
  finished: Promise<RoundResult>;
}

export interface Listener {
  groups: number;
  /** The share of the batches that `enough` waits for. */
  quorum: number;
  /** Gets each cut as soon as its whole group is in. Cuts hold everywhere, so a late one is as good as any. */
  onCut(cut: Cut): void;
  /** If given, the batches go out in waves, and the round is given up once this holds. */
  isHopeless?(): boolean;
}

/** Fans a question out over all subproblems. If the point and their solutions make a better plan, it is offered. */
export function startRound(run: BendersRun, question: Question, listener: Listener): Round {
  const { batches, take, conclude } = planRound(run, question, batchesPerWorker * run.workers, listener);
  run.count('rounds');
  const bases = run.cached(`benders-bases-${batches.length}`, () => batches.map((): Uint8Array => new Uint8Array()));
  const send = (indices: number[]): Promise<BatchResult>[] =>
    run
      .stream(
        solveBatch,
        indices.map((index) => ({ ...batches[index], bases: bases[index] })),
      )
      .map(async (arrival, place) => {
        const result = await arrival;
        bases[indices[place]] = result.bases ?? new Uint8Array();
        take(result);
        return result;
      });
  if (listener.isHopeless) {
    const finished = inWaves(run, batches.length, send, listener.isHopeless).then(conclude);
    return { enough: finished, finished };
  }
  const arrivals = send(range(batches.length));
  const finished = Promise.all(arrivals).then(conclude);
  const enough = untilQuorum(arrivals, listener.quorum);
  // A caller may wait for only one of the two.
  enough.catch(() => {});
  return { enough, finished };
}

/** A batch for each worker at a time. A round starts where the last was given up, so that all groups get their cuts. */
async function inWaves(
  run: BendersRun,
  count: number,
  send: (indices: number[]) => Promise<BatchResult>[],
  isHopeless: () => boolean,
): Promise<BatchResult[]> {
  const turn = run.cached('benders-turn', () => ({ next: 0 }));
  const first = turn.next;
  const results = new Map<number, BatchResult>();
  do {
    const wave = range(Math.min(run.workers, count - results.size)).map(
      (place) => (first + results.size + place) % count,
    );
    for (const [place, result] of (await Promise.all(send(wave))).entries()) results.set(wave[place], result);
  } while (results.size < count && !isHopeless());
  turn.next = first + results.size;
  run.count('skippedBatches', count - results.size);
  return range(count).flatMap((index) => results.get(index) ?? []);
}

/** The same round, on this thread. */
export function roundInPlace(
  context: Context<BendersProblem>,
  question: Question,
  listener: Omit<Listener, 'quorum'>,
): RoundResult {
  const { batches, take, conclude } = planRound(context, question, 1, listener);
  const results = batches.map((batch) => solveBatch.run(batch, context));
  results.forEach(take);
  return conclude(results);
}

interface RoundPlan {
  batches: Batch[];
  take(result: BatchResult): void;
  conclude(results: BatchResult[]): RoundResult;
}

function planRound(
  run: Context<BendersProblem>,
  question: Question,
  mostBatches: number,
  { groups, onCut }: Omit<Listener, 'quorum'>,
): RoundPlan {
  const decomposition = run.problem.decomposition();
  const { master, families, firstStageOnly } = decomposition;
  const { point, mode } = question;
  const isExact = mode === 'integer' || (mode === 'relaxed' && !families.some(hasIntegers));
  const givesPlan = isExact && isIntegral(master, point);
  const members = memberCount(decomposition);
  const count = Math.min(members, mostBatches);
  const batches = range(count).map((batch) => ({
    ...question,
    wantsValues: givesPlan && !firstStageOnly,
    groups,
    from: groupStart(batch, count, members),
    to: groupStart(batch + 1, count, members),
  }));

  const waiting = new Map<number, PartialCut[]>();
  const take = ({ optimality, feasibility }: BatchResult): void => {
    for (const cut of feasibility) onCut(cut);
    for (const part of optimality) {
      const parts = [...(waiting.get(part.group) ?? []), part];
      waiting.set(part.group, parts);
      const size = groupStart(part.group + 1, groups, members) - groupStart(part.group, groups, members);
      if (sum(parts.map((each) => each.members)) === size) onCut(addUp(parts, master));
    }
  };
  const conclude = (results: BatchResult[]): RoundResult => {
    const isSolved = results.length === count && results.every(({ cost }) => cost < Infinity);
    const recourse = isSolved ? sum(results.map(({ cost }) => cost)) : Infinity;
    const own = sum(point.map((value, column) => value * master.cost[column]));
    const cost = recourse + own + (mode === 'direction' ? 0 : master.offset);
    if (givesPlan && cost === -Infinity) run.proveUnbounded();
    else if (givesPlan && cost < (run.best?.cost ?? Infinity)) {
      const values = results.flatMap((result) => result.values);
      run.offer(decomposition.decode(point, values), firstStageOnly ? recourse : undefined);
    }
    return {
      cost,
      isUnbounded: results.some(({ isUnbounded }) => isUnbounded),
      isUnfinished: results.some(({ isUnfinished }) => isUnfinished),
      shareSolved: results.length / count,
    };
  };

  return { batches, take, conclude };
}

function addUp(parts: PartialCut[], master: Model): Cut {
  const slopes = new Map<number, number>();
  for (const { indices, values } of parts) {
    for (const [entry, column] of indices.entries()) slopes.set(column, (slopes.get(column) ?? 0) + values[entry]);
  }
  return makeCut(parts[0].group, sum(parts.map(({ constant }) => constant)), slopes, master);
}

/** The master's part of a solution, inside its bounds, with the integers rounded if they all nearly are. */
export function pointOf(master: Model, values: Float64Array): Float64Array {
  const isWhole = isIntegral(master, values);
  return master.cost.map((_, column) => {
    const value = clamp(values[column], master.lower[column], master.upper[column]);
    return (isWhole && master.integer[column] ? Math.round(value) : value) + 0;
  });
}
