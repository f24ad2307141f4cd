import { groupBy, range } from '../../../../support/arrays.ts';
import { DisjointSets } from '../../../../support/disjoint-sets.ts';
import type { Changeover } from '../changeovers.ts';
import type { Machine } from '../plant.ts';

/** Setups that are cheap to change between. Every changeover takes at least its `minor`, and from outside the `major` too. */
export interface SetupGroup {
  major: Changeover;
  members: { setup: number; minor: Changeover }[];
}

function least(changeovers: Changeover[]): Changeover {
  const leastOf = (part: keyof Changeover): number =>
    changeovers.reduce((low, each) => Math.min(low, each[part]), Infinity);
  return changeovers.length > 0 ? { hours: leastOf('hours'), cost: leastOf('cost') } : { hours: 0, cost: 0 };
}

/** Each setup joins those from which it is cheapest to reach. That finds the families, named or not. */
export function setupGroups({ changeovers }: Machine): SetupGroup[] {
  const setups = range(changeovers.length);
  const minors = setups.map((to) => least(setups.filter((from) => from !== to).map((from) => changeovers[from][to])));
  const extra = (from: number, to: number): Changeover => ({
    hours: changeovers[from][to].hours - minors[to].hours,
    cost: changeovers[from][to].cost - minors[to].cost,
  });
  const sets = new DisjointSets(setups.length);
  for (const from of setups)
    for (const to of setups) if (extra(from, to).cost === 0 && extra(from, to).hours === 0) sets.join(from, to);
  return [...groupBy(setups, (setup) => sets.find(setup)).values()].map((inside) => ({
    major: least(
      setups.filter((from) => !inside.includes(from)).flatMap((from) => inside.map((to) => extra(from, to))),
    ),
    members: inside.map((setup) => ({ setup, minor: minors[setup] })),
  }));
}

/**
 * The cheapest choice of setups for one period, where each earns its reward and an hour costs `hourPrice`. The period
 * may begin in any one setup for free. `choose` hears of each setup that is chosen, with the hours that it adds.
 */
export function chooseSetups(
  groups: SetupGroup[],
  rewardOf: (setup: number) => number,
  hourPrice: number,
  choose: (setup: number, hours: number) => void,
): number {
  const priced = ({ hours, cost }: Changeover): number => cost + hourPrice * hours;
  let [entry, saving, total] = [-1, 0, 0];
  const costs = groups.map(({ major, members }) => {
    let inside = 0;
    for (const { setup, minor } of members) inside += Math.min(0, priced(minor) - rewardOf(setup));
    const cost = Math.min(0, priced(major) + inside);
    for (const { setup, minor } of members) {
      const asEntry = inside - Math.min(priced(minor), rewardOf(setup));
      if (cost - asEntry > saving) [entry, saving] = [setup, cost - asEntry];
    }
    total += cost;
    return cost;
  });
  groups.forEach(({ major, members }, group) => {
    const isEntered = members.some(({ setup }) => setup === entry);
    if (!isEntered && costs[group] === 0) return;
    let hours = isEntered ? 0 : major.hours;
    for (const { setup, minor } of members) {
      if (setup !== entry && priced(minor) >= rewardOf(setup)) continue;
      choose(setup, hours + (setup === entry ? 0 : minor.hours));
      hours = 0;
    }
  });
  return total - saving;
}
