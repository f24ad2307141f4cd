import type { Evaluation } from '../../../methods/problem.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { groupBy, sum } from '../../../support/arrays.ts';
import { formatAmount } from '../../../support/words.ts';
import type { FoundryData, FoundryPlan } from './schema.ts';

export function evaluate(data: FoundryData, { runs }: FoundryPlan): Evaluation {
  const { periods, machines, mostChanges = Infinity, minimumRun } = data;
  const violations: string[] = [];
  const breakdown = { setups: 0, teardowns: 0 };
  const changesAfter = new Array<number>(periods + 1).fill(0);

  for (const [machine, own] of groupBy(runs, (run) => run.machine)) {
    if (machine > machines) violations.push(`there is no machine ${machine}`);
    const inOrder = own.toSorted((one, other) => one.first - other.first);
    let mounted = 1;
    inOrder.forEach(({ mould, first, last }, place) => {
      const [before, after] = [inOrder[place - 1], inOrder.at(place + 1)];
      if (last < first) violations.push(`machine ${machine}: the run of ${mould} ends before it begins`);
      if (after && after.first <= last)
        violations.push(`machine ${machine}, period ${after.first}: it holds two moulds`);
      if (before?.mould !== mould || before.last + 1 < first) {
        mounted = first;
        changesAfter[first - 1]++;
        breakdown.setups += Number(first > 1);
      }
      if (after?.mould === mould && after.first === last + 1) return;
      changesAfter[last]++;
      breakdown.teardowns += Number(last < periods);
      if (last - mounted + 1 < minimumRun)
        violations.push(`machine ${machine}, period ${mounted}: ${mould} stays for less than ${minimumRun} periods`);
    });
  }
  for (let period = 1; period < periods; period++) {
    if (changesAfter[period] > mostChanges)
      violations.push(`after period ${period}: ${changesAfter[period]} changes, of ${mostChanges} allowed`);
  }
  const runsOf = groupBy(runs, ({ mould }) => mould);
  for (const { mould, demand, output } of data.moulds) {
    const short = demand - output * sum((runsOf.get(mould) ?? []).map(({ first, last }) => last - first + 1));
    if (short > tolerance.keptCoefficient * output) violations.push(`${mould} is short by ${formatAmount(short)}`);
  }
  return { objective: breakdown.setups + breakdown.teardowns, breakdown, violations };
}
