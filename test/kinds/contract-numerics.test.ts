import { describe, expect, it } from 'vitest';
import { inOtherUnits, measuredColumns, placesFor, shifted } from '../../shared/planning/measures.ts';
import { range } from '../../shared/support/arrays.ts';
import { Random } from '../../shared/support/random.ts';
import { checkInstance, checkPlan, generateInstance, kinds, problemOf } from '../support/instances.ts';
import { expectSound, scale, verdictOn } from '../support/numerics.ts';
import { expectClose, solveInline } from '../support/solve.ts';

const timeout = 120_000 * scale;
const prohibitive = 999_999_999;
/** Raising one of these can only make plans worse. */
const burdens = /[cC]ost$|Penalty$|^(setup|mould|pattern)Hours$|^hoursPer(Unit|Cut)$|^minimumLot$/;
const isBurden = (table, column) =>
  burdens.test(column) || (/hangeovers$/.test(table) && /^(hours|days)$/.test(column));

function isValid(instance) {
  try {
    return Boolean(checkInstance(instance));
  } catch {
    return false;
  }
}

/** The instance with a few of the numbers that `plan` does not depend on made prohibitive. */
function withNeedlessBans(kind, instance, { plan, objective }, random) {
  const cells = Object.keys(kind.instance.tables).flatMap((table) =>
    instance[table].flatMap((row, place) =>
      Object.keys(row)
        .filter((column) => isBurden(table, column))
        .map((column) => ({ table, place, column })),
    ),
  );
  let [banned, left] = [instance, random.integer(1, 3)];
  for (const { table, place, column } of random.shuffled(cells)) {
    const value = kind.name === 'mip' && instance.sense === 'maximise' ? -prohibitive : prohibitive;
    const next = { ...banned, [table]: banned[table].with(place, { ...banned[table][place], [column]: value }) };
    const evaluation = left > 0 && isValid(next) && checkPlan(next, plan);
    if (
      !evaluation ||
      evaluation.violations.length > 0 ||
      Math.abs(evaluation.objective - objective) > 1e-9 * Math.abs(objective)
    )
      continue;
    [banned, left] = [next, left - 1];
  }
  return banned;
}

describe.each(kinds)('$name', (kind) => {
  const { measures } = kind;
  const methods = kind.methods.filter(({ exact }) => exact).map(({ name }) => name);
  const variants = [undefined, ...Object.keys(kind.variants ?? {})];

  /** `change` gives another instance with the same optimum, but for the unit of its objective. */
  async function expectSameOptimum(change) {
    const verdicts = {};
    for (const seed of range(scale)) {
      const variant = variants[seed % variants.length];
      const instance = generateInstance(kind, 'tiny', seed + 1, variant);
      const optimum = await solveInline(instance, { method: 'monolithic', gap: 1e-7 });
      if (optimum.status === 'infeasible') continue;
      const { changed, unit = 1, how = '' } = change(instance, optimum, new Random(seed + 100 * kinds.indexOf(kind)));
      const truth = {
        status: 'optimal',
        objective: optimum.objective * unit,
        unit,
        maximise: problemOf(instance).maximise,
      };
      for (const method of methods.filter((name) => variant !== 'levels' || name !== 'setup-tree')) {
        verdicts[`seed ${seed + 1} ${variant ?? ''} ${how} by ${method}`] = await verdictOn(
          changed,
          { method, workers: 2 },
          truth,
        );
      }
    }
    expectSound(verdicts);
  }

  // `mip` and `stochastic` have a unit for each row and variable, in test/model/other-units.test.ts.
  it.runIf(measures)('has the same optimum by every exact method in other units', { timeout }, () =>
    expectSameOptimum((instance, { plan, objective }, random) => {
      const shifts = Object.fromEntries(
        measures.free.map((measure) => [measure, random.pick([-6, -6, -3, -2, -1, 2, 3, 4, 6, 6])]),
      );
      // A cost for each unit may not pass 1e15.
      if (shifts.money - (shifts.quantity ?? 0) > 8) shifts.money = 8 + shifts.quantity;
      const [changed, samePlan] = [
        [instance, kind.instance],
        [plan, kind.plan],
      ].map(([data, schema]) => inOtherUnits(data, measuredColumns(schema, measures), shifts));
      const unit = shifted(1, placesFor(measures.objective ?? { money: 1 }, shifts));
      // By the evaluator as it is, which shows that each column has the measure that it is said to have.
      expectClose(problemOf(changed).evaluate(samePlan).objective / unit, objective, 1e-5);
      return { changed, unit, how: JSON.stringify(shifts) };
    }),
  );

  it.runIf(kind.name !== 'stochastic')(
    'has the same optimum by every exact method when needless options are prohibitive',
    { timeout },
    () =>
      expectSameOptimum((instance, optimum, random) => {
        const changed = withNeedlessBans(kind, instance, optimum, random);
        return {
          changed,
          how: JSON.stringify(changed)
            .match(/"\w+":-?999999999/g)
            ?.join(),
        };
      }),
  );
});

it('knows the measures of every kind that has real numbers', () => {
  expect(kinds.filter(({ measures, rescale }) => !measures && !rescale).map(({ name }) => name)).toEqual([
    'blank-sizes',
  ]);
});
