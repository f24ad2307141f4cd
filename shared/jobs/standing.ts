import { type Incumbent, relativeGap } from '../methods/method.ts';
import { flipSense, type Plan } from '../methods/problem.ts';
import * as tolerance from '../model/tolerances.ts';
import { timesEach } from '../support/arrays.ts';

/** All that is known of the answer, as a minimisation. It only ever improves, so copies merge in any order. */
export interface Standing {
  best?: Incumbent & { breakdown: Record<string, number>; tieBreak?: number };
  /** The highest that anyone has claimed. */
  bound: number;
  /** Each source's highest, so that one which is refuted hides no other. */
  bounds?: Record<string, number>;
  unbounded?: boolean;
  /** Below 1 where the problem's costs are tiny: what a gap is a share of, when the cost is nothing. */
  unit?: number;
  /** Names the number that makes "optimal" need confirming, as "infeasible" and "unbounded" always do. */
  doubt?: string;
  isConfirmed?: boolean;
}

export const nothingKnown: Standing = { bound: -Infinity };

/** The source of the second solve's bounds. */
export const confirmation = 'confirmation';

export function costOf({ best }: Standing): number {
  return best?.cost ?? Infinity;
}

/** An earlier release kept one bound, without its source. */
function boundsOf({ bound, bounds }: Standing): Record<string, number> {
  return bounds ?? (bound > -Infinity ? { earlier: bound } : {});
}

function hasBetterPlan(news: Standing, standing: Standing): boolean {
  const [own, other] = [news.best?.tieBreak, standing.best?.tieBreak];
  const saving = costOf(standing) - costOf(news);
  const isTie = Math.abs(saving) <= tolerance.tie * Math.abs(costOf(standing));
  return isTie && own !== undefined && other !== undefined ? own < other : saving > 0;
}

/** Returns `standing` itself if `news` adds nothing. */
export function merge(standing: Standing, news: Standing): Standing {
  const known = boundsOf(standing);
  const isBetter = hasBetterPlan(news, standing);
  const raised = Object.entries(boundsOf(news)).filter(([source, bound]) => bound > (known[source] ?? -Infinity));
  const facts = (['unbounded', 'unit', 'doubt', 'isConfirmed'] as const).filter(
    (fact) => news[fact] && !standing[fact],
  );
  if (!isBetter && raised.length + facts.length === 0) return standing;
  return {
    ...standing,
    ...Object.fromEntries(facts.map((fact) => [fact, news[fact]])),
    best: isBetter ? news.best : standing.best,
    bound: Math.max(news.bound, standing.bound),
    bounds: { ...known, ...Object.fromEntries(raised) },
  };
}

function gapOf(standing: Standing, bound: number): number {
  return relativeGap(costOf(standing), bound, standing.unit);
}

/** The sources whose bound lies above a checked plan by more than tolerances explain. */
export function refutedSources(standing: Standing): string[] {
  // Against the unit itself, since a solver's absolute tolerances can lift a bound above a cost near nothing.
  const margin = tolerance.refutation * Math.max(standing.unit ?? 1, Math.abs(costOf(standing)));
  return Object.entries(boundsOf(standing)).flatMap(([source, bound]) =>
    bound > costOf(standing) + margin ? source : [],
  );
}

function soundBounds(standing: Standing): [source: string, bound: number][] {
  const refuted = refutedSources(standing);
  return Object.entries(boundsOf(standing)).filter(([source]) => !refuted.includes(source));
}

/** The highest that stands, whether or not it has been confirmed. */
export function claimedBound(standing: Standing): number {
  return Math.min(Math.max(...soundBounds(standing).map(([, bound]) => bound)), costOf(standing));
}

export const statuses = ['optimal', 'feasible', 'infeasible', 'unbounded', 'no-solution'] as const;
export type Status = (typeof statuses)[number];

function closes(standing: Standing, bound: number, gap: number): boolean {
  return standing.best ? gapOf(standing, bound) <= Math.max(gap, tolerance.leastGap) : bound === Infinity;
}

/** What the methods say of the whole problem, if they have finished with it. */
export function claimOf(standing: Standing, gap: number): 'optimal' | 'infeasible' | 'unbounded' | undefined {
  if (standing.unbounded && !(boundsOf(standing)[confirmation] > -Infinity)) return 'unbounded';
  if (!closes(standing, claimedBound(standing), gap)) return undefined;
  return standing.best ? 'optimal' : 'infeasible';
}

export function awaitsConfirmation(standing: Standing, gap: number): boolean {
  const claim = claimOf(standing, gap);
  return claim !== undefined && !standing.isConfirmed && (claim !== 'optimal' || standing.doubt !== undefined);
}

export function statusOf(standing: Standing, gap: number): Status {
  const claim = awaitsConfirmation(standing, gap) ? undefined : claimOf(standing, gap);
  return claim ?? (standing.best ? 'feasible' : 'no-solution');
}

export function isSettled(standing: Standing, gap: number): boolean {
  return !['feasible', 'no-solution'].includes(statusOf(standing, gap));
}

/** In the problem's own sense, null when unknown. */
export interface Figures {
  objective: number | null;
  bound: number | null;
  gap: number | null;
}

/** A bound that would end the job is not shown until it is confirmed. */
export function figuresOf(standing: Standing, job: { maximise?: boolean; options: { gap: number } }): Figures {
  const { gap } = job.options;
  const isUnbounded = statusOf(standing, gap) === 'unbounded';
  const known = (value: number): number | null => (Number.isFinite(value) && !isUnbounded ? value : null);
  const modest = soundBounds(standing).flatMap(([, bound]) => (closes(standing, bound, gap) ? [] : bound));
  const bound = awaitsConfirmation(standing, gap) ? Math.max(...modest) : claimedBound(standing);
  return {
    objective: known(flipSense(job, costOf(standing))),
    bound: known(flipSense(job, bound)),
    gap: known(gapOf(standing, bound)),
  };
}

/** The same in other units of cost, with its plan as `convert` makes it. */
export function inUnits(standing: Standing, factor: number, convert: (plan: Plan) => Plan): Standing {
  const { best, bound, bounds } = standing;
  return {
    ...standing,
    best: best && {
      ...best,
      plan: convert(best.plan),
      cost: best.cost * factor,
      breakdown: timesEach(best.breakdown, factor),
    },
    bound: bound * factor,
    bounds: bounds && timesEach(bounds, factor),
    unit: standing.unit && standing.unit * factor,
  };
}
