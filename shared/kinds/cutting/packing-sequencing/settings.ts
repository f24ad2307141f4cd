import { z } from 'zod';
import { setting } from '../../../methods/settings.ts';
import { subtourCuts, subtourRows } from './subtours.ts';

export const settings = z.object({
  subtours: setting.choice('the rows against subtours in a compact model', subtourRows).default('mtz2'),
  symmetryBreaking: setting.flag("in the paper's models: order the objects, and bound their number").default(true),
  model: setting.choice('for benders: the model to split', ['micro-periods', 'objects']).default('micro-periods'),
  subproblem: setting.flag('for benders: without one it is branch-and-cut on the whole model').default(true),
  subtourCuts: setting
    .choice('for benders: cut a subtour in its period, in every period, or with its reverse', subtourCuts)
    .default('period'),
});

export type PackingSettings = z.infer<typeof settings>;
