import type { Separator } from '../../methods/problem.ts';
import type { Inequality } from '../../model/extend.ts';
import { range } from '../../support/arrays.ts';
import { once } from '../../support/once.ts';
import { subtourCuts } from '../sequences/subtours.ts';
import type { Walk } from '../sequences/walks.ts';
import { type Item, netted } from '../stock/item.ts';
import { capacityCuts } from './capacity-cuts.ts';
import { minimumLotCuts } from './minimum-lot-cuts.ts';
import { overloadCuts, type Resource } from './overload-cuts.ts';
import { type Covered, returnCuts } from './return-cuts.ts';
import { setupCuts } from './setup-cuts.ts';

/** A family with a part for each subject. */
export function separatorOver<Subject>(
  subjects: readonly Subject[],
  cutsOf: (subject: Subject, values: Float64Array) => Inequality[],
): Separator {
  return { parts: subjects.length, separate: (values, part) => cutsOf(subjects[part], values) };
}

/** Puts `all` first, which makes it the default. Together, families need fewer rounds than one after another. */
export function withAll(families: Record<string, Separator>): Record<string, Separator> {
  const parts = Object.values(families).flatMap((family) => range(family.parts).map((part) => ({ family, part })));
  const all: Separator = {
    parts: parts.length,
    separate: (values, place, isLate) => parts[place].family.separate(values, parts[place].part, isLate),
  };
  return { all, ...families };
}

/** The separators of a lot-sizing formulation, from its items, the walks of its machines and their hours. */
export function lotSizingSeparators(
  items: readonly Item[],
  walks: readonly Walk[] = [],
  resources: readonly Resource[] = [],
  covered: readonly Covered[] = [],
): Record<string, Separator> {
  const net = items.map((item) => once(() => netted(item)));
  return withAll({
    ...(walks.length > 0 && { subtours: separatorOver(walks, subtourCuts) }),
    ...(covered.length > 0 && { returns: separatorOver(covered, returnCuts) }),
    setups: separatorOver(net, (item, values) => setupCuts(item(), values)),
    capacities: separatorOver(net, (item, values) => capacityCuts(item(), values)),
    'minimum-lots': separatorOver(net, (item, values) => minimumLotCuts(item(), values)),
    ...(resources.length > 0 && { overloads: separatorOver(resources, overloadCuts) }),
  });
}
