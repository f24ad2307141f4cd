import { z } from 'zod';
import { offerFirstStage, solveBatch } from '../../../methods/benders/index.ts';
import type { Method, Run, Task } from '../../../methods/method.ts';
import { setting } from '../../../methods/settings.ts';
import { solveModel } from '../../../model/solve.ts';

import { clamp, minBy, range, sum } from '../../../support/arrays.ts';
import { now } from '../../../support/time.ts';
import { extensiveForm, fitsInMemory } from './extensive-form.ts';
import type { Stages, StochasticProblem } from './problem.ts';

/** A group's bound is far from the optimum anyway. */
const leastGroupGap = 1e-3;

const settings = z.object({
  size: setting.count('scenarios in a group at first').default(20),
  growth: setting.count('how many times larger the groups are in each round than in the last', 2).default(4),
});

interface Group {
  group: number;
  groups: number;
  seconds: number;
}

interface GroupResult {
  weight: number;
  /** As if its scenarios were the only ones. */
  bound: number;
  point?: Float64Array;
}

const mostGroups = 10_000;
/** A prime. Stepping by it deals scenarios out like cards, where neighbours would be much alike. */
const stride = 1_000_003;

function groupOf(stages: Stages, group: number, groups: number, scale: number): Stages {
  const [family] = stages.families;
  const step = family.count % stride === 0 ? 1 : stride;
  const count = Math.ceil((family.count - group) / groups);
  const member = (index: number, data: Float64Array): number =>
    scale * family.member(((group + index * groups) * step) % family.count, data);
  return { ...stages, families: [{ ...family, count, member }] };
}

function weightOf({ families: [{ count, member, varying }] }: Stages): number {
  const data = new Float64Array(varying.length);
  let weight = 0;
  for (let index = 0; index < count; index++) weight += member(index, data);
  return weight;
}

const solveGroup: Task<Group, GroupResult, StochasticProblem> = {
  name: 'scenario-group',
  run({ group, groups, seconds }, context) {
    const stages = context.problem.decomposition();
    const weight = weightOf(groupOf(stages, group, groups, 1)) / context.cached('weight', () => weightOf(stages));
    const { model, decode } = extensiveForm(groupOf(stages, group, groups, 1 / weight));
    const { bound, values } = solveModel(model, {
      seconds: Math.min(seconds, context.secondsLeft()),
      // Letting the groups disagree loses more than this, and the last digits take most of the time.
      gap: Math.max(context.gap, leastGroupGap),
      onBound: () => context.secondsLeft() <= 0,
    });
    return { weight, bound, point: values && stages.encode(decode(values)) };
  },
};

/**
 * Lets each group of scenarios choose a first stage of its own. That relaxes the problem, so the weighted mean of the
 * groups' bounds is a bound (Birge 1982), and each group's choice is a candidate plan. Larger groups come closer.
 */
export const scenarioGroups: Method<z.infer<typeof settings>, number, StochasticProblem> = {
  name: 'scenario-groups',
  summary: 'ever larger groups of scenarios solved apart, for a bound and for first stages to try',
  exact: false,
  settings,
  tasks: [solveGroup, solveBatch],
  async solve(run, { size: firstSize, growth }) {
    const stages = run.problem.decomposition();
    const { count } = stages.families[0];
    for (let size = run.resumed ?? firstSize; run.active(); size *= growth) {
      run.checkpoint(() => size);
      const groups = clamp(Math.round(count / size), Math.min(count, 2), mostGroups);
      if (!fitsInMemory(groupOf(stages, 0, groups, 1))) return;
      const started = now();
      const seconds = (0.5 * run.budgetLeft()) / Math.ceil(groups / run.workers);
      const results = await run.map(
        solveGroup,
        range(groups).map((group) => ({ group, groups, seconds })),
      );
      run.count('rounds');
      const isInfeasible = results.some(({ bound }) => bound === Infinity);
      run.prove(isInfeasible ? Infinity : sum(results.map(({ weight, bound }) => weight * bound)));
      await tryCandidates(
        run,
        results.flatMap(({ point }) => (point ? [point] : [])),
        (now() - started) / 2,
      );
      if (groups <= 2) return;
    }
  },
};

/** The most central choices go first, since the others lean furthest towards their own scenarios. */
async function tryCandidates(
  run: Run<number, StochasticProblem>,
  points: Float64Array[],
  seconds: number,
): Promise<void> {
  const deadline = now() + seconds;
  const left = new Map(points.map((point) => [point.join(), point]));
  const centre = points.at(0)?.map((_, column) => sum(points.map((point) => point[column])) / points.length) ?? [];
  const distance = (point: Float64Array): number => sum(point.map((value, column) => (value - centre[column]) ** 2));
  do {
    const point = minBy(left.values(), distance);
    if (!point) return;
    left.delete(point.join());
    await offerFirstStage(run, point);
  } while (now() < deadline);
}
