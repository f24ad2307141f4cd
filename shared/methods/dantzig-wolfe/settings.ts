import { z } from 'zod';
import { quorumSetting } from '../quorum.ts';
import { setting } from '../settings.ts';

export const settings = z.object({
  decomposition: setting.text("one of the kind's decompositions; its first by default").optional(),
  stop: setting
    .choice("how far to go: the root's bound alone, the root and its heuristics, or a proof", [
      'bound',
      'root',
      'proof',
    ])
    .default('proof'),
  smoothing: setting.flag('price at duals drawn towards the best ones so far').default(true),
  quorum: quorumSetting,
  startGap: setting.fraction('solve the whole model to this gap first, and start from its plan as columns').optional(),
  aggregate: setting.flag('price identical blocks once').default(true),
  heuristics: setting
    .flag("look for plans by diving, and by MIPs over the columns and around the root's solution")
    .default(true),
});

export type Settings = z.infer<typeof settings>;
