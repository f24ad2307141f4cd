import type { Instance } from '../../instances/instance.ts';
import type { Result } from '../../jobs/record.ts';
import type { Answers } from '../../planning/answers/answer-table.ts';
import type { Kind } from '../../planning/kind.ts';
import { InputError } from '../../support/errors.ts';
import { listed } from '../../support/words.ts';
import { sideBySide } from './side-by-side.ts';
import { type Trial, trialsOf } from './trials.ts';
import { type Verdict, verdictsOn } from './verdicts.ts';

export interface Scenario {
  name: string;
  result: Result;
  /** Without it, the other plans cannot be tried on its data. */
  instance?: Instance;
}

/** Plain data, in the order of the scenarios. The first is the base that the others are held against. */
export interface Comparison {
  kind: string;
  scenarios: (Pick<Scenario, 'name'> & Pick<Result, 'job' | 'status' | 'objective' | 'bound' | 'gap' | 'breakdown'>)[];
  /** One for each scenario after the first. */
  verdicts: Verdict[];
  trials: Trial[];
  notes: string[];
  /** `costs` and `trials`, and where the kind has them `late`, `load` and `moved`. */
  tables: Answers;
}

export const mostScenarios = 8;

/** `maySolve` says that HiGHS is loaded and there is time, which some evaluators need. */
export function compare(kind: Kind, given: Scenario[], maySolve = false): Comparison {
  if (given.length < 2 || given.length > mostScenarios)
    throw new InputError(`a comparison takes 2 to ${mostScenarios} results`);
  const stranger = given.find(({ result }) => result.kind !== kind.name);
  if (stranger) throw new InputError(`${stranger.name} is of kind ${stranger.result.kind}, not ${kind.name}`);
  const scenarios = given.map((scenario, place) => ({ ...scenario, name: `${letters[place]}: ${scenario.name}` }));
  const { trials, notes } = trialsOf(kind, scenarios, maySolve);
  const lacking = scenarios.filter(({ instance }) => !instance).map(({ name }) => name);
  if (lacking.length > 0) notes.push(`The data of ${listed(lacking)} are not at hand, so no plan was tried on them.`);
  if (new Set(scenarios.map(({ result }) => result.details.firstDay)).size > 1)
    notes.push('These plans begin on different days, so their objectives are for different spans of time.');
  return {
    kind: kind.name,
    scenarios: scenarios.map(({ name, result: { job, status, objective, bound, gap, breakdown } }) => ({
      name,
      job,
      status,
      objective,
      bound,
      gap,
      breakdown,
    })),
    verdicts: verdictsOn(kind, scenarios, trials),
    trials,
    notes,
    tables: sideBySide(kind, scenarios, trials),
  };
}

/** They keep names apart from each other and from the tables' own columns. */
const letters = 'ABCDEFGH';
