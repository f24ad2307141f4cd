import type { Formulation } from '../../../methods/problem.ts';
import { coarse } from '../../../methods/subproblem.ts';
import { ModelBuilder, scaled, type Term, terms } from '../../../model/builder.ts';
import { addCampaignRows, type Setups } from './campaign-rows.ts';
import type { Furnace } from './furnace.ts';
import { addOutput } from './output.ts';
import { byFamily, exactKey, type Pattern, patternOf } from './patterns.ts';
import type { GlassPlan } from './schema.ts';
import { campaignsIn, planOf, sequencesOf } from './timeline.ts';
import { familyTransitions, patternTransitions } from './transitions.ts';

export const patternModelNames = ['ptbm', 'ptbmv', 'ftbm', 'ftbmv'] as const;
export type PatternModelName = (typeof patternModelNames)[number];

const boundariesOf = {
  ptbm: { addTransitions: patternTransitions, isVariant: false },
  ptbmv: { addTransitions: patternTransitions, isVariant: true },
  ftbm: { addTransitions: familyTransitions, isVariant: false },
  ftbmv: { addTransitions: familyTransitions, isVariant: true },
};

/** The four models of Kalay and Taşkın (2020). Each gives every period a pattern, and they differ at period ends. */
export function patternModel(furnace: Furnace, patterns: Pattern[], name: PatternModelName): Formulation<GlassPlan> {
  const builder = new ModelBuilder();
  const output = addOutput(builder, furnace);
  const chosen = furnace.days.map((_, period) =>
    patterns.map(({ head, cost }) => {
      const isOpen = period > 0 || head === (furnace.openingFamily ?? head);
      return builder.binary({ name: 'pattern', cost, upper: Number(isOpen), tags: { period } });
    }),
  );
  const setups = chosen.map((columns, period): Setups => {
    const counted = (count: Parameters<typeof byFamily>[3]): Term[][] => byFamily(furnace, patterns, columns, count);
    builder.equal(terms(columns), 1, { period, ...coarse });
    counted(({ families }, family) => families.includes(family)).forEach((visits, family) => {
      builder.atMost([[1, output.running[period][family]], ...scaled(visits, -furnace.days[period])], 0, { period });
    });
    return {
      changeoverDays: patterns.map(({ days }, index) => [days, columns[index]]),
      starts: counted(({ families }, family) => families.slice(1).filter((each) => each === family).length),
      continues: counted(({ tail }, family) => period === chosen.length - 1 && tail === family),
    };
  });

  const { addTransitions, isVariant } = boundariesOf[name];
  for (let period = 1; period < chosen.length; period++) {
    const [ending, opening] = [setups[period - 1], setups[period]];
    const sides: [number[], number[]] = [chosen[period - 1], chosen[period]];
    const { arcs, before, after } = addTransitions({ builder, furnace, patterns, chosen: sides, period, isVariant });
    ending.changeoverDays = ending.changeoverDays.concat(before);
    opening.changeoverDays = opening.changeoverDays.concat(after);
    for (const { from, to, column } of arcs) (from === to ? ending.continues : opening.starts)[to].push([1, column]);
  }
  addCampaignRows(builder, furnace, output.running, setups);
  const model = builder.build();
  const positions = new Map(patterns.map((pattern, index) => [exactKey(pattern), index]));

  return {
    model,
    decode(values) {
      const sequences = chosen.map((columns) => patterns[columns.findIndex((column) => values[column] > 0.5)].families);
      return planOf(furnace, sequences, output, (column) => values[column]);
    },
    encode(plan) {
      const values = new Float64Array(model.cost.length);
      sequencesOf(furnace, campaignsIn(furnace, plan)).forEach((sequence, period) => {
        const position = positions.get(exactKey(patternOf(furnace, sequence)));
        if (position !== undefined) values[chosen[period][position]] = 1;
      });
      return values;
    },
  };
}
