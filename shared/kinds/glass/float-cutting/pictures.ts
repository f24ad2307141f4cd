import * as tolerance from '../../../model/tolerances.ts';
import type { Picture, Span } from '../../../planning/pictures/picture.ts';
import { range } from '../../../support/arrays.ts';
import { formatAmount } from '../../../support/words.ts';
import { coveysOf } from './evaluate.ts';
import type { FloatData, FloatPlan } from './schema.ts';

export function pictures(data: FloatData, plan: FloatPlan): Picture[] {
  const jobSpans = new Map<string, Span>();
  const scrap: Span[] = [];
  let start = 0;
  for (const { jobs, rotations, seconds } of coveysOf(data, plan)) {
    const end = start + rotations * seconds;
    for (const { job: name, offloader } of jobs)
      jobSpans.set(name, { lane: offloader - 1, start, name, ...jobSpans.get(name), end });
    const lost = rotations * jobs.reduce((left, { cuttingSeconds }) => left - cuttingSeconds, seconds);
    if (lost > tolerance.zero)
      scrap.push({
        lane: data.offloaders,
        start: end - lost,
        end,
        name: 'scrap',
        isLoss: true,
        note: `${formatAmount(lost)} s`,
      });
    start = end;
  }
  const lanes = [...range(data.offloaders).map((offloader) => `offloader ${offloader + 1}`), 'scrap'];
  const about = "The last lane gathers each covey's scrap at its end.";
  return [{ type: 'lanes', title: 'Schedule', about, axis: 'seconds', lanes, spans: [...jobSpans.values(), ...scrap] }];
}
