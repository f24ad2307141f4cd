import { builtIn } from '../shared/catalogue/built-in.ts';
import { checkInstance, type Instance } from '../shared/instances/instance.ts';
import type { Kind } from '../shared/planning/kind.ts';

export function hasExample({ name, example }: Kind): boolean {
  return example !== undefined || builtIn.names.includes(name);
}

export async function exampleOf(kind: Kind): Promise<Instance | undefined> {
  if (!hasExample(kind)) return undefined;
  return checkInstance(
    kind,
    kind.example ?? (await import(`../examples/${kind.name}.json`, { with: { type: 'json' } })).default,
  );
}
