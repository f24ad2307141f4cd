import type { Problem } from '../../../methods/problem.ts';
import type { Line } from './line.ts';
import type { PulpPlan } from './schema.ts';
import type { SubperiodModel } from './subperiods.ts';

/** What the kind's own methods need to know. */
export interface PulpProblem extends Problem<PulpPlan> {
  line: Line;
  formulations: Record<string, () => SubperiodModel>;
}
