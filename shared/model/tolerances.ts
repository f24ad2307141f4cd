// Every tolerance, by name. The absolute ones suit numbers of ordinary size, which `conditioning.ts` and the kinds'
// units see to. Import them as `tolerance`.

// What a solver's answer may be off by

/** HiGHS takes a value this close to a whole number as whole. */
export const whole = 1e-6;
/** How far HiGHS lets a MIP's solution break a row. */
export const feasibility = 1e-6;
/** How far a simplex, HiGHS's or ours, lets a variable pass its bound. */
export const primal = 1e-7;
/** How far it lets a reduced cost have the wrong sign. */
export const dual = 1e-7;
/** A reduced cost that we work out again may be off by a few times that, relative to the terms that cancel in it. */
export const recomputedDual = 5e-7;
/** A solver's value above this is meant, and not a zero that leans on the tolerances. */
export const used = 1e-6;
/** Tighter than the usual ones, for a master or a pricer whose answer others build on. */
export const strictPrimal = 1e-9;
export const strictFeasibility = 1e-8;
export const strictWhole = 1e-10;

// What arithmetic leaves

/** Keeps 2.9999999999999996 from rounding down to 2, and data that fit exactly from not fitting. */
export const rounding = 1e-9;
/** A value or a reduced cost below this is zero. HiGHS drops such coefficients. */
export const zero = 1e-9;
/** A coefficient above this is safe from being dropped. */
export const keptCoefficient = 2e-9;
/** What is left of a cancellation, in a vector whose entries are of ordinary size. */
export const cancellation = 1e-11;
/** Relative: a few thousand units in the last place. It also stands in for 0 as a divisor. */
export const tiny = 1e-12;
/** Two sums of the same numbers, in another order. */
export const sameSum = 1e-13;
/** Relative: the error of a short sum, which is all that excuses the terms of whole variables. */
export const lastPlaces = 1e-14;
/** A smaller pivot would spoil the inverse. */
export const pivot = 1e-7;

// Costs and gaps, all relative

/** Two costs this close are the same. */
export const tie = 1e-10;
/** A solution and its dual bound this close are optimal. */
export const duality = 1e-8;
/** A plan must gain this much to count as progress. */
export const improvement = 1e-7;
/** Lets --gap 0 close despite rounding. */
export const leastGap = 1e-9;
/** The gap of a solve that names none. */
export const defaultGap = 1e-6;
/** A plan this far below a bound refutes it. */
export const refutation = 1e-5;
/** A gap is a share of the cost, but of no less than this many of the model's cost units. */
export const gapFloor = 1e-3;

// Plans and cuts

/** Relative: twice HiGHS's, so that what it accepts passes the evaluators. */
export const plan = 2e-6;
/** Relative to the figures beside it: what is left when large sums cancel. */
export const noise = 1e-11;
/** Less than this is not shown or reported to a planner. */
export const visible = 1e-4;
/** A cut must be broken by this much to be worth a row. */
export const violation = 1e-4;
/** For rounding up a number that has come through a whole LP or a long sum. */
export const looseRounding = 1e-3;
/** A shortage of less than this many units is what a plan's rounded quantities leave. */
export const shortage = 1e-5;
/** Probabilities that add up to within this of 1 were rounded by whoever typed them. */
export const probability = 1e-3;
/** Of a row's size, the share that loosens `feasibility` in a certificate. */
export const rowSizeShare = 1e-3;
