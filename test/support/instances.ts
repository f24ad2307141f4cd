// The functions of `shared/instances`, bound to the built-in kinds.

import * as files from '../../cli/files.ts';
import { builtIn } from '../../shared/catalogue/built-in.ts';
import { kindNameOf } from '../../shared/instances/catalogue.ts';
import * as instances from '../../shared/instances/instance.ts';
import * as reading from '../../shared/instances/read.ts';

export const kinds = await builtIn.all();
export const kindNamed = (name) => kinds.find((kind) => kind.name === name);

/** Passes the kind of its first argument in front. */
export const withKind =
  (action) =>
  (first, ...rest) =>
    action(kindNamed(first.kind), first, ...rest);

export const checkInstance = (raw, kindName) => instances.checkInstance(kindNamed(kindNameOf(raw, kindName)), raw);
export const checkPlan = withKind(instances.checkPlan);
export const problemOf = withKind(instances.problemOf);
export const readInstance = (...given) => reading.readInstance(builtIn, ...given);
export const readInstanceFile = (...given) => files.readInstanceFile(builtIn, ...given);
export const { generateInstance } = instances;
