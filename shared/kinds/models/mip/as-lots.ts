import type { Method } from '../../../methods/method.ts';
import type { Plan, Problem } from '../../../methods/problem.ts';
import { type Findings, onSide, SideRun, type Sides } from '../../../methods/side-run.ts';
import { capacitatedLots, type LotsPlan } from '../../lot-sizing/capacitated-lots/index.ts';
import type { MipProblem } from './problem.ts';

const [lotsAuto] = capacitatedLots.methods;

const sides: Sides<null, Problem> = {
  suffix: 'of the lots',
  problem(outside) {
    const lots = (outside as MipProblem).lots();
    return lots ? capacitatedLots.problem(lots.data, {}) : outside;
  },
  cached: (outside, _key, name, make) => outside.cached(`lots ${name}`, make),
  isResumable: true,
};

/** Solves a model that is lot sizing as `capacitated-lots` would. Its plans still have to pass as the model's own. */
export const asLots: Method<object, unknown, MipProblem> = {
  name: 'capacitated-lots',
  summary: 'the methods of capacitated-lots',
  exact: true,
  settings: lotsAuto.settings as Method<object>['settings'],
  tasks: lotsAuto.tasks.map((task) => onSide(sides, task)),
  async solve(run) {
    const lots = run.problem.lots();
    if (!lots) return;
    const { decode } = run.problem.untagged();
    const findings: Findings = { bound: -Infinity };
    let offered: Plan | undefined;
    const onNews = (): void => {
      const plan = findings.best?.plan;
      if (plan && plan !== offered) run.offer(decode(lots.valuesOf(plan as LotsPlan)));
      offered = plan;
      run.prove(Math.min(findings.bound, findings.best?.cost ?? Infinity) + lots.offset);
    };
    await lotsAuto.solve(new SideRun(run, { sides, key: null, findings, onNews }), {});
  },
};
