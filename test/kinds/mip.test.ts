import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { capacitatedLots } from '../../shared/kinds/lot-sizing/capacitated-lots/kind.ts';
import { readLp } from '../../shared/kinds/models/mip/formats/lp.ts';
import { readMps } from '../../shared/kinds/models/mip/formats/mps.ts';
import { mip } from '../../shared/kinds/models/mip/kind.ts';
import { loadHighs, writeModel } from '../../shared/model/highs.ts';
import { blockMips, enumerate } from '../support/block-mips.ts';
import { checkInstance, checkPlan, generateInstance, problemOf } from '../support/instances.ts';
import { expectClose, solveInline } from '../support/solve.ts';

beforeAll(loadHighs);

const fromLp = (text) => checkInstance(readLp(text).data, 'mip');

describe.each(['given', 'detected'])('with %s blocks', (origin) => {
  it.each(['auto', 'dantzig-wolfe', 'benders'])('%s agrees with enumeration', (method) =>
    fc.assert(
      fc.asyncProperty(blockMips, async (instance) => {
        const { status, objective } = enumerate(instance);
        const blocks = origin === 'given' ? instance.blocks : [];
        const result = await solveInline({ ...instance, blocks }, { method, gap: 1e-7 });
        expect(result.status).toBe(status);
        if (status === 'optimal') expectClose(result.objective, objective, 1e-5);
      }),
      { seed: origin.length + method.length, numRuns: 15 },
    ),
  );
});

describe('detection', () => {
  const lots = () => {
    const { model } = problemOf(generateInstance(capacitatedLots, 'small', 1)).formulations.plain();
    const { product, period } = model.columnTags;
    const stem = (column) => (model.integer[column] ? 'setup' : model.cost[column] > 0 ? 'stock' : 'made');
    const columnNames = Array.from(model.cost, (_, column) => `${stem(column)}_${product[column]}_${period[column]}`);
    return {
      model,
      problem: problemOf(
        checkInstance(readMps(Buffer.from(writeModel({ ...model, columnNames }, 'mps')).toString()).data, 'mip'),
      ),
    };
  };

  it('takes the knapsacks of an assignment model as its blocks, and says so', async () => {
    const given = generateInstance(mip, 'tiny', 1);
    const result = await solveInline({ ...given, blocks: [] });
    expect(result.details.structure).toMatchObject({ detected: true, blocks: 3, linkingRows: 6, linkingVariables: 0 });
    expect(result.notes[0]).toMatch(/^Detected 3 blocks with 6 linking rows .* rows named deliver_#/);
  });

  it('finds the products of a lot-sizing model whose rows are only numbered', () => {
    const { model, problem } = lots();
    expect(problem.structure().blockOfRow).toEqual(model.rowTags.product);
  });

  it('tells which index counts the periods', () => {
    const { model, problem } = lots();
    expect(problem.formulations.original().model.columnTags.period).toEqual(model.columnTags.period);
  });

  it('solves a model whole when nothing is worth splitting', async () => {
    const result = await solveInline(
      fromLp('max 3 a + 4 b + 5 c\nst\n 2 a + 3 b + 4 c <= 6\n 3 a + b + 2 c <= 5\nbin a b c\nend'),
    );
    expect(result).toMatchObject({ status: 'optimal', objective: 8 });
    expect(result.notes).toContain('Nothing is worth splitting, so the model is solved whole.');
  });
});

it.each(['block', 'first-index', 'period'])('relax-and-fix goes by %s', async (order) => {
  const result = await solveInline(generateInstance(mip, 'tiny', 2), { method: 'relax-and-fix', settings: { order } });
  expect(result.plan).not.toBeNull();
  expect(result.stats.rounds).toBeGreaterThan(1);
});

it('lists the rules that a plan breaks', () => {
  const instance = fromLp('min a + 2 b + 1\nst\n need: a + b >= 6\nbounds\n a <= 2\n b >= 1\ngeneral a\nend');
  expect(checkPlan(instance, { values: [{ variable: 'a', value: 2.5 }] })).toMatchObject({
    objective: 3.5,
    violations: [
      'a is 2.5, above its upper limit of 2',
      'a is 2.5, not a whole number',
      'b is 0, below its lower limit of 1',
      'need sums to 2.5, below its lower limit of 6',
    ],
  });
});

it('takes the sense from a setting, and suggests it for a model that is unbounded', async () => {
  const instance = fromLp('min 3 a - b + 1\nst\n cap: a - b <= 4\nbounds\n a <= 9\ngeneral a\nend');
  const { status, notes } = await solveInline(instance);
  expect([status, notes.join()]).toEqual(['unbounded', expect.stringContaining('sense=maximise')]);
  const maximised = await solveInline(instance, { settings: { sense: 'maximise' } });
  expect(maximised).toMatchObject({ status: 'optimal', objective: 23 });
});
