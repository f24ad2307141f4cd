import type { Tariff } from '../jobs/usage.ts';
import { groupBy, minBy } from '../support/arrays.ts';
import { compare, profilesOf } from './compare.ts';
import { estimate } from './cost.ts';
import { primalIntegral } from './outcome.ts';
import type { BenchInstance, BenchRecord, BenchRun } from './record.ts';
import { contradiction, excessOver } from './reference.ts';
import { judgeTarget } from './targets.ts';
import type { Benchmark, Row } from './view.ts';

/** Works out every measure from the stored outcomes. */
export function viewOf(record: BenchRecord, tariff?: Tariff): Benchmark {
  const { id, name, description, state, startedAt, perInstance, concurrency, maxDollars, dollars, platform } = record;
  const rows = [...groupBy(record.runs, ({ instance }) => instance)].flatMap(([instance, runs]) =>
    rowsOf(record.instances[instance], runs),
  );
  const counts = { missing: 0, running: 0, done: 0, failed: 0 };
  for (const row of rows) counts[row.state]++;
  return {
    formatVersion: 1,
    ...{ id, name, description, state, startedAt, perInstance, concurrency, maxDollars, dollars, platform, counts },
    estimate: estimate(record, tariff),
    notes: record.notes,
    comparisons: compare(rows),
    targets: record.targets.flatMap(({ method, target }) => judgeTarget(method, target, rows)),
    profiles: profilesOf(rows),
    rows,
  };
}

function rowsOf({ name, reference }: BenchInstance, runs: BenchRun[]): Row[] {
  const maximise = runs.some(({ outcome }) => outcome?.maximise);
  const known = [reference.value, ...runs.map(({ outcome }) => outcome?.objective)];
  // The primal integral is measured from the best plan that anybody has.
  const best =
    minBy(
      known.filter((value) => typeof value === 'number'),
      (value) => (maximise ? -value : value),
    ) ?? 0;

  return runs.map(({ method, options, state, job, adopted, error, outcome }) => {
    const { value = null } = reference;
    const row = { instance: name, method, seed: options.seed, options, state, job, adopted, error, reference: value };
    if (!outcome) return { ...row, excess: null, primalIntegral: state === 'failed' ? options.timeLimit : null };
    const { trace, ...figures } = outcome;
    const hasNoPlanToFind = figures.status === 'infeasible' || figures.status === 'unbounded';
    return {
      ...row,
      ...figures,
      excess: value === null || figures.objective === null ? null : excessOver(value, figures.objective, maximise),
      primalIntegral: hasNoPlanToFind ? figures.seconds : primalIntegral(trace, best, options.timeLimit),
      wrong: contradiction(reference, figures),
    };
  });
}
