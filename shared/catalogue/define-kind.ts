import {
  type BendersProblem,
  benders,
  type Logic,
  type LogicProblem,
  logicBenders,
  partition,
} from '../methods/benders/index.ts';
import { branchAndCut } from '../methods/branch-and-cut/index.ts';
import { cutAndBranch } from '../methods/cut-and-branch.ts';
import { type BlockDefinition, type DecomposableProblem, dantzigWolfe } from '../methods/dantzig-wolfe/index.ts';
import type { Method } from '../methods/method.ts';
import { monolithic } from '../methods/monolithic.ts';
import { portfolio } from '../methods/portfolio/index.ts';
import { type Formulation, formulationOf, type Plan, type Problem } from '../methods/problem.ts';
import { type Landscape, search } from '../methods/search/index.ts';
import { fixAndOptimize, relaxAndFix, rollingHorizon } from '../methods/windows/index.ts';
import type { Answers } from '../planning/answers/answer-table.ts';
import type { Kind, Size } from '../planning/kind.ts';
import type { Picture } from '../planning/pictures/picture.ts';
import { type Fault, InputError } from '../support/errors.ts';
import { once } from '../support/once.ts';
import type { Random } from '../support/random.ts';
import type { Data, DataOf, Schema } from '../tables/schema.ts';

/** One instance of your kind. `evaluate` and `formulate` are enough to solve it, and each further hook adds a method. */
export interface ProblemDefinition<P extends Plan, F extends Formulation<P>> {
  maximise?: boolean;
  /** The check on every plan. Work from the tables alone, so that a slip in the model cannot pass. */
  evaluate(plan: P): { objective: number; violations: string[]; breakdown?: Record<string, number> };
  /** An exact model. It is built once on each thread, and handed to the hooks below. */
  formulate(): F;
  /** For `dantzig-wolfe`. */
  blocks?(formulation: F): BlockDefinition[];
  /** For `benders`. The other columns fall into subproblems by the rows that connect them. */
  masterColumns?(formulation: F): number[];
  /** For `logic-benders`. */
  logic?(formulation: F): Logic;
  /** For `search`. */
  landscape?: Landscape<P>;
}

export interface KindDefinition<I extends Schema, S extends Schema, F extends Formulation<DataOf<S> & Plan>> {
  /** Small letters, digits and hyphens. */
  name: string;
  summary: string;
  instance: I;
  plan: S;
  problem(data: DataOf<I>): ProblemDefinition<DataOf<S> & Plan, F>;
  /** Impossible data that no single cell shows. */
  faults?(data: DataOf<I>): Fault[];
  /** For `lotfan template` and the dashboard. */
  example?: object;
  /** For `lotfan generate` and for suites. */
  generate?(size: Size, random: Random): DataOf<I>;
  pictures?(data: DataOf<I>, plan: DataOf<S>): Picture[];
  /** Tables that follow from a plan, for the result, the report and the workbook. */
  answers?(data: DataOf<I>, plan: DataOf<S>): Answers;
}

type Hooked = DecomposableProblem & BendersProblem & LogicProblem & { has(hook: Hook): boolean };
type Hook = 'blocks' | 'masterColumns' | 'logic' | 'landscape';

const defined = new WeakSet<object>();
const reservedNames = ['kind', 'formatVersion', 'notes', 'settings'];

export function isDefinedKind(value: unknown): value is Kind {
  return defined.has(Object(value));
}

/** Makes a kind of problem that a plugin can export. */
export function defineKind<const I extends Schema, const S extends Schema, F extends Formulation<DataOf<S> & Plan>>(
  definition: KindDefinition<I, S, F>,
): Kind {
  const { name, summary, instance, plan, example } = definition;
  refuseUnusable(definition);
  const typed = (data: Data): DataOf<I> => data as DataOf<I>;
  const kind: Kind = {
    ...{ name, summary, instance, plan, example, methods, formats: [] },
    faults: (data) => definition.faults?.(typed(data)) ?? [],
    generate(size, random) {
      if (!definition.generate) throw new InputError(`${name} has no generator`);
      return definition.generate(size, random) as Data;
    },
    problem: (data) => problemFrom(definition.problem(typed(data))),
    pictures: (data, own) => definition.pictures?.(typed(data), own as DataOf<S>) ?? [],
    answers: (data, own) => definition.answers?.(typed(data), own as DataOf<S>) ?? {},
  };
  defined.add(kind);
  return kind;
}

function refuseUnusable({ name, instance, plan }: Pick<Kind, 'name' | 'instance' | 'plan'>): void {
  if (!/^[a-z][a-z\d-]{0,59}$/.test(name))
    throw new InputError(`a kind's name has small letters, digits and hyphens, unlike "${name}"`);
  const entries = Object.keys({ ...instance.scalars, ...instance.tables });
  const reserved = entries.find((entry) => reservedNames.includes(entry));
  if (reserved) throw new InputError(`"${reserved}" cannot be the name of a table or a scalar`);
  if (Object.keys(plan.scalars).length > 0) throw new InputError('a plan has only tables');
  for (const [table, { columns, key = [] }] of [...Object.entries(instance.tables), ...Object.entries(plan.tables)]) {
    const stray = key.find((column) => !(column in columns));
    if (stray) throw new InputError(`the key of table ${table} names "${stray}", which is not one of its columns`);
    for (const [column, { refers }] of Object.entries(columns)) {
      if (refers && !entries.includes(refers))
        throw new InputError(`${table}.${column} refers to "${refers}", which the instance lacks`);
    }
  }
}

function problemFrom<P extends Plan, F extends Formulation<P>>(own: ProblemDefinition<P, F>): Hooked {
  const formulation = once(() => own.formulate());
  const lacking = (hook: Hook): never => {
    throw new InputError(`this method needs the kind's problem to have "${hook}"`);
  };
  return {
    maximise: own.maximise,
    landscape: own.landscape,
    has: (hook) => own[hook] !== undefined,
    evaluate: (plan) => ({ breakdown: {}, ...own.evaluate(plan as P) }),
    formulations: { own: formulation },
    decompositions: {
      blocks: () => ({ formulation: formulation(), blocks: own.blocks?.(formulation()) ?? lacking('blocks') }),
    },
    decomposition: once(() => {
      const inMaster = new Uint8Array(formulation().model.cost.length);
      for (const column of own.masterColumns?.(formulation()) ?? lacking('masterColumns')) inMaster[column] = 1;
      return partition(formulation(), inMaster);
    }),
    logic: once(() => own.logic?.(formulation()) ?? lacking('logic')),
  };
}

const byLogic = { ...(logicBenders as Method<unknown, unknown, Hooked>), name: 'logic-benders' };
const hasSeparators = (problem: Problem): boolean => formulationOf(problem).separators !== undefined;

const methods: Method<unknown, unknown, Hooked>[] = [
  portfolio<Hooked>([
    { method: search, when: (problem) => problem.has('landscape') },
    { method: dantzigWolfe, when: (problem) => problem.has('blocks') },
    { method: benders, when: (problem) => problem.has('masterColumns') },
    { method: byLogic, when: (problem) => problem.has('logic') },
    { method: cutAndBranch, when: hasSeparators },
    { method: monolithic, when: (problem) => !hasSeparators(problem) },
    { method: fixAndOptimize, from: 0.3, when: (problem) => formulationOf(problem).encode !== undefined },
  ]),
  ...[monolithic, branchAndCut, dantzigWolfe, benders, byLogic, cutAndBranch],
  ...[search, relaxAndFix, rollingHorizon, fixAndOptimize],
];
