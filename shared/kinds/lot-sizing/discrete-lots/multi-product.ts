import type { Separator } from '../../../methods/problem.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { minBy, range, sum } from '../../../support/arrays.ts';
import { Random } from '../../../support/random.ts';
import { Conflict, type Side, sides } from './conflict.ts';
import type { Line } from './line.ts';
import type { Network } from './network.ts';

const leastViolation = 1e-3;

/** Leaves the conflict on sets that break its inequality and returns true, if it finds any. */
type Search = (conflict: Conflict, isLate: () => boolean) => boolean;

/** A part for each period. It tries one horizon after another, and stops at the first cut. */
export function multiProductSeparator(line: Line, network: Network, search: Search): Separator {
  return {
    parts: line.periods,
    separate(values, period, isLate) {
      if (network.setups[period].some(([column]) => values[column] > 0.9999)) return [];
      for (let horizon = period; horizon < line.periods && !isLate(); horizon++) {
        const conflict = new Conflict(line, network, values, period, horizon);
        if (search(conflict, isLate)) return [conflict.inequality()];
      }
      return [];
    },
  };
}

function arrange(conflict: Conflict, sideOf: (setup: number) => Side): void {
  for (const setup of conflict.side.keys()) conflict.move(setup, sideOf(setup));
}

/** Every set of the setups that the point uses, each with a branch-and-bound over the waiting products. */
export const exactSearch: Search = (conflict, isLate) => {
  const setups = range(conflict.side.length);
  const used = setups.filter((setup) => conflict.setupAt(setup) > tolerance.used);
  let best = { violation: leastViolation, side: [] as Side[] };

  function chooseWaiting(candidates: { product: number; gain: number }[]): void {
    const violation = conflict.violation();
    if (violation > best.violation) best = { violation, side: [...conflict.side] };
    for (const [place, { product }] of candidates.entries()) {
      // The far periods can only take more as products are added.
      if (violation + sum(candidates.slice(place).map(({ gain }) => gain)) <= best.violation || isLate()) return;
      conflict.move(product, 'waiting');
      chooseWaiting(candidates.slice(place + 1));
      conflict.move(product, 'neither');
    }
  }

  for (let subset = 1; subset < 2 ** used.length && !isLate(); subset++) {
    const producing = used.filter((_, place) => Math.floor(subset / 2 ** place) % 2 === 1);
    arrange(conflict, (setup) => (producing.includes(setup) ? 'producing' : 'neither'));
    const gains = conflict.on('neither').map((product) => ({ product, gain: conflict.gainOf(product, producing) }));
    chooseWaiting(gains.filter(({ gain }) => gain > 0).sort((one, other) => other.gain - one.gain));
  }
  if (best.side.length > 0) arrange(conflict, (setup) => best.side[setup]);
  return best.side.length > 0;
};

/** The Kernighan-Lin search of Gicquel and Minoux (2015), from their five starts. */
export const heuristicSearch: Search = (conflict) => {
  const setups = range(conflict.side.length);
  const isUsed = (setup: number): boolean => conflict.setupAt(setup) > tolerance.used;
  const ifOwing = (setup: number): Side => (conflict.orders[setup] > 0 ? 'waiting' : 'neither');
  const leader = minBy(setups, (setup) => -conflict.setupAt(setup));
  const against =
    (isWaiting: (setup: number) => boolean) =>
    (setup: number): Side =>
      setup === leader ? 'producing' : isWaiting(setup) ? 'waiting' : 'neither';
  const neediest = minBy(setups, (candidate) => {
    arrange(
      conflict,
      against((setup) => setup === candidate),
    );
    return candidate === leader ? Infinity : -conflict.violation();
  });
  const random = new Random(sum(conflict.orders));
  const starts: ((setup: number) => Side)[] = [
    ifOwing,
    (setup) => (isUsed(setup) ? 'producing' : ifOwing(setup)),
    against((setup) => setup === neediest),
    against(isUsed),
    () => random.pick(sides),
  ];
  return starts.some((start) => {
    arrange(conflict, start);
    while (improve(conflict));
    return conflict.violation() > leastViolation;
  });
};

/** One phase: the best move again and again, even if it is worse, with each setup moved once. It keeps the best point. */
function improve(conflict: Conflict): boolean {
  const first = conflict.violation();
  let best = { violation: first, side: [...conflict.side] };
  const unmoved = new Set(conflict.side.keys());
  while (unmoved.size > conflict.side.length / 2) {
    const moves = [...unmoved].flatMap((setup) => {
      const from = conflict.side[setup];
      return sides
        .filter((side) => side !== from)
        .map((side) => {
          conflict.move(setup, side);
          const violation = conflict.violation();
          conflict.move(setup, from);
          return { setup, side, violation };
        });
    });
    const { setup, side, violation } = minBy(moves, (move) => -move.violation) ?? moves[0];
    conflict.move(setup, side);
    unmoved.delete(setup);
    if (violation > best.violation + tolerance.zero) best = { violation, side: [...conflict.side] };
  }
  arrange(conflict, (setup) => best.side[setup]);
  return best.violation > first;
}
