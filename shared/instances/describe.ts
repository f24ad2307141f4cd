import { z } from 'zod';
import type { Kind } from '../planning/kind.ts';

export interface KindDescription {
  name: string;
  summary: string;
  methods: string[];
  methodDetails: { name: string; summary: string; exact: boolean; settings: Record<string, string> }[];
}

function describeSettings(shape: z.ZodRawShape): Record<string, string> {
  const { properties = {} } = z.toJSONSchema(z.object(shape), { unrepresentable: 'any' });
  return Object.fromEntries(
    Object.entries(properties).map(([name, property]) => {
      const { description = '', enum: choices, default: usual } = typeof property === 'object' ? property : {};
      return [
        name,
        description + (choices ? ` (${choices.join(', ')})` : '') + (usual === undefined ? '' : ` [${usual}]`),
      ];
    }),
  );
}

export function describeKinds(kinds: Kind[]): KindDescription[] {
  return kinds.map((kind) => ({
    name: kind.name,
    summary: kind.summary,
    methods: kind.methods.map(({ name }) => name),
    methodDetails: kind.methods.map(({ name, summary, exact, settings }) => ({
      name,
      summary,
      exact,
      settings: describeSettings({ ...settings.shape, ...kind.settings?.shape }),
    })),
  }));
}
