import { range } from '../../support/arrays.ts';
import { Random } from '../../support/random.ts';
import { inLoops, type Run } from '../method.ts';
import type { Chain } from './chain.ts';

/** Runs relax-and-fix over these windows, in this share of the time that is left. `from` is an earlier run to build on. */
export type Trial = (windows: number[][], timeShare: number, from?: Chain) => Promise<Chain>;

interface Scored {
  windows: number[][];
  chain?: Chain;
}

/** After this many orders without a better one, the share of integers that are moved is squared. */
const patience = 50;
const trialShare = 0.2;

const costOf = (chain?: Chain): number => (chain?.open.length === 0 ? chain.cost : Infinity);

/** The order search of Smidt (2020): hill climbing, in which each worker scores a neighbour of the best order by a run. */
export async function searchOrders(
  run: Run<Scored>,
  first: number[][],
  trial: Trial,
  firstShake: number,
): Promise<void> {
  const random = new Random(run.seed + Math.round(run.budgetLeft()));
  let best = run.resumed ?? { windows: first };
  let [shake, failures] = [firstShake, 0];
  await inLoops(run.workers, async (loop) => {
    for (let isFirst = loop === 0 && !best.chain; run.active(); isFirst = false) {
      const windows = isFirst ? first : neighbourOf(best.windows, shake, random);
      const chain = await trial(windows, Math.min(1, trialShare * (isFirst ? 2 : 1)), best.chain);
      run.count('orders');
      failures = costOf(chain) < costOf(best.chain) ? 0 : failures + 1;
      if (failures > 0 && failures % patience === 0) shake *= shake;
      if (costOf(chain) <= costOf(best.chain)) best = { windows, chain };
      run.checkpoint(() => best);
    }
  });
}

/** Takes integers out at random and puts them back elsewhere. The windows keep their sizes. */
function neighbourOf(windows: number[][], shake: number, random: Random): number[][] {
  const order = windows.flat();
  for (let moves = Math.max(1, Math.round(shake * order.length)); moves > 0; moves--) {
    order.splice(random.below(order.length), 0, ...order.splice(random.below(order.length), 1));
  }
  return windows.map(({ length }) => order.splice(0, length));
}

/**
 * The dynamic windows of Smidt (2020): after each run, the neighbours that took least time are joined, until one
 * window is left. Further workers join larger shares at a time.
 */
export async function growWindows(run: Run, first: number[][], trial: Trial, join: number): Promise<void> {
  await inLoops(Math.min(run.workers, 4), async (loop) => {
    const own = run.branch<number[][]>(`join ${loop + 1}`);
    for (let windows = own.resumed ?? first; run.active(); own.checkpoint(() => windows)) {
      const chain = await trial(windows, windows.length > 1 ? 0.5 : 1);
      run.count('sizings');
      if (windows.length === 1 || chain.open.length > 0) return;
      // A window that ran out of time has been halved, and must not stay so, or the windows would never grow.
      const isSplit = chain.fixed.length > windows.length;
      windows = isSplit
        ? joinQuickest(
            windows,
            windows.map(({ length }) => length),
            join,
          )
        : joinQuickest(chain.fixed, chain.seconds, join * (loop + 1));
    }
  });
}

/** Joins `share` of the windows, one at least, to their neighbours. No window is in two pairs. */
export function joinQuickest(windows: number[][], seconds: number[], share: number): number[][] {
  const together = (pair: number): number => seconds[pair] + seconds[pair + 1];
  const joined = new Set<number>();
  for (const pair of range(windows.length - 1).sort((one, other) => together(one) - together(other))) {
    const isWanted = joined.size < Math.max(1, Math.floor(share * windows.length));
    if (isWanted && !joined.has(pair - 1) && !joined.has(pair + 1)) joined.add(pair);
  }
  return windows.flatMap((window, place) =>
    joined.has(place - 1) ? [] : [joined.has(place) ? [...window, ...windows[place + 1]] : window],
  );
}
