// What a plugin may import from `lotfan`. Every name here is kept for ever.

export type { Logic, LogicCut, MasterRow, Proposal, Verdict } from '../methods/benders/index.ts';
export type { BlockDefinition, BlockView, Priced, Pricer, PricingProblem } from '../methods/dantzig-wolfe/index.ts';
export { blocksByTag } from '../methods/dantzig-wolfe/index.ts';
export type { Evaluation, Formulation, Plan, Separator } from '../methods/problem.ts';
export type { Landscape, Walker } from '../methods/search/index.ts';
export { ModelBuilder, type Tags, type Term, terms, type Variable } from '../model/builder.ts';
export type { Inequality } from '../model/extend.ts';
export type { Model } from '../model/model.ts';
export { exceeds } from '../planning/checks.ts';
export type { Size } from '../planning/kind.ts';
export type { Picture } from '../planning/pictures/picture.ts';
export { type Fault, InputError } from '../support/errors.ts';
export type { Random } from '../support/random.ts';
export { field, optional, withDefault } from '../tables/fields.ts';
export type { DataOf, Schema } from '../tables/schema.ts';
export { defineKind, type KindDefinition, type ProblemDefinition } from './define-kind.ts';
export { solveExactly } from './solve-exactly.ts';
