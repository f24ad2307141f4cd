import type { Datum } from '../../../methods/benders/index.ts';
import type { Branch, Stage } from '../../../methods/nested-benders/index.ts';
import { groupBy, range, sum } from '../../../support/arrays.ts';
import type { Block } from './distribution.ts';
import type { Outcome } from './schema.ts';

/** The outcomes of a block that cannot be told apart at some stage, by their place among its possible ones. */
interface Bundle {
  members: number[];
  probability: number;
}

/** One block at one stage. */
export interface Level {
  bundles: Bundle[];
  /** For each bundle, those of the next stage. A single list serves all once nothing more depends on the block. */
  branches: Branch[][];
  paths: number;
}

/** A block's own tree, stage by stage. After `lastStage` it changes nothing. */
export function levelsOf(
  outcomes: Outcome[],
  branchingOf: (outcome: Outcome) => number,
  stages: number,
  lastStage: number,
): Level[] {
  const possible = outcomes.filter(({ probability }) => probability > 0);
  const bundlesAt = (stage: number): Bundle[] => {
    const leaders = new Map<string | undefined, string | undefined>();
    for (const each of outcomes)
      leaders.set(each.outcome, branchingOf(each) <= stage ? each.outcome : leaders.get(each.parent));
    const groups = groupBy(range(possible.length), (place) => leaders.get(possible[place].outcome));
    // Probabilities are used as written, but not before anything has been drawn.
    const isUndrawn = groups.size === 1 && groups.has(undefined);
    return [...groups.values()].map((members) => ({
      members,
      probability: isUndrawn ? 1 : sum(members.map((place) => possible[place].probability)),
    }));
  };
  const last = outcomes.reduce((most, each) => Math.max(most, branchingOf(each)), lastStage);
  const bundles = range(last).map((stage) => bundlesAt(stage + 1));
  return range(stages).map((stage): Level => {
    const own = bundles.at(stage) ?? [{ members: [], probability: 1 }];
    const paths = bundles[Math.min(stage, last - 1)].length;
    if (stage >= last - 1) return { bundles: own, branches: [[{ node: 0, probability: 1 }]], paths };
    const parentOf = new Map(own.flatMap(({ members }, bundle) => members.map((member) => [member, bundle])));
    const branches = own.map((): Branch[] => []);
    for (const [node, { members, probability }] of bundles[stage + 1].entries()) {
      const parent = parentOf.get(members[0]) ?? 0;
      branches[parent].push({ node, probability: probability / own[parent].probability });
    }
    return { bundles: own, branches, paths };
  });
}

/** A node is a bundle of each block, and its number has a digit for each. So has a future's. */
export function nodesOf(
  levels: Level[],
  nextLevels: Level[] | undefined,
  { blocks, varying }: { blocks: Block[]; varying: Datum[] },
): Pick<Stage, 'write' | 'futureOf' | 'branches' | 'paths'> {
  const values = levels.map(({ bundles }, block) => bundles.map((bundle) => valuesOf(bundle, blocks[block], varying)));
  const digitsOf = (number: number, base: (level: Level) => number): number[] => {
    let rest = number;
    return levels.map((level) => {
      const digit = rest % base(level);
      rest = (rest - digit) / base(level);
      return digit;
    });
  };
  const bundlesOf = (node: number): number[] => digitsOf(node, ({ bundles }) => bundles.length);
  let latest: { future: number; branches: Branch[] } | undefined;

  function branchesOf(future: number): Branch[] {
    if (!nextLevels) return [];
    return digitsOf(future, ({ branches }) => branches.length).reduceRight(
      (joint: Branch[], digit, block) =>
        joint.flatMap((outer) =>
          levels[block].branches[digit].map(({ node, probability }) => ({
            node: outer.node * nextLevels[block].bundles.length + node,
            probability: outer.probability * probability,
          })),
        ),
      [{ node: 0, probability: 1 }],
    );
  }

  return {
    paths: levels.reduce((count, { paths }) => count * paths, 1),
    write(node, data) {
      for (const [block, bundle] of bundlesOf(node).entries()) {
        const { slots } = blocks[block];
        for (let entry = 0; entry < slots.length; entry++) data[slots[entry]] = values[block][bundle][entry];
      }
    },
    futureOf: (node) =>
      bundlesOf(node).reduceRight((future, bundle, block) => {
        const count = levels[block].branches.length;
        return future * count + (bundle % count);
      }, 0),
    branches(future) {
      if (latest?.future !== future) latest = { future, branches: branchesOf(future) };
      return latest.branches;
    },
  };
}

/** A bundle's members agree on all but the costs that are learnt later, which count with their mean. */
function valuesOf(
  { members, probability }: Bundle,
  { slots, values, probabilities }: Block,
  varying: Datum[],
): Float64Array {
  return Float64Array.from(slots, (slot, entry) => {
    const of = (member: number): number => values[member * slots.length + entry];
    if (varying[slot].field !== 'cost' && varying[slot].field !== 'offset') return of(members[0]);
    return sum(members.map((member) => (probabilities[member] / probability) * of(member)));
  });
}
