import type { Landscape, Walker } from '../../../methods/search/index.ts';
import { minBy, range } from '../../../support/arrays.ts';
import type { GlassProblem } from './problem.ts';
import type { GlassData, GlassPlan } from './schema.ts';
import { greedyAdd, leastWaste, totalWaste } from './selection.ts';

const meshes = 7;

/**
 * A direct search over the sides of the blanks, in place of the paper's NOMAD. A poll moves one blank by a step of a
 * mesh, from the whole range down to a 64th of it, and lands on the nearest blank worth trying.
 */
export function glassLandscape(
  data: GlassData,
  { blanks, penalised, planOf, chosenIn }: Pick<GlassProblem, 'blanks' | 'penalised' | 'planOf' | 'chosenIn'>,
): Landscape<GlassPlan> {
  const [widths, lengths] = [data.mostWidth - data.leastWidth + 1, data.mostLength - data.leastLength + 1];
  return {
    temperatures() {
      const { selection, penalty } = penalised();
      const usual =
        leastWaste(selection, greedyAdd(selection)).reduce((total, area) => total + (area < penalty ? area : 0), 1) /
        selection.orders;
      return { first: 2 * usual, last: 0.05 * usual };
    },
    enter(plan, random) {
      const { selection } = penalised();
      const given = plan ? chosenIn(plan) : [];
      let chosen = range(selection.size).map((place) => given[place] ?? random.below(selection.waste.length));
      let cost = totalWaste(selection, chosen);
      const walker: Walker<GlassPlan> = {
        get cost() {
          return cost;
        },
        step(random, threshold) {
          const [place, mesh] = [random.below(chosen.length), 0.5 ** random.below(meshes)];
          const from = blanks()[chosen[place]];
          const [across, along] = [
            from.width / widths + mesh * random.uniform(-1, 1),
            from.length / lengths + mesh * random.uniform(-1, 1),
          ];
          const distance = (blank: number): number =>
            (blanks()[blank].width / widths - across) ** 2 + (blanks()[blank].length / lengths - along) ** 2;
          const trial = chosen.with(place, minBy(blanks().keys(), distance) ?? 0);
          const trialCost = totalWaste(selection, trial);
          if (trialCost <= threshold) [chosen, cost] = [trial, trialCost];
        },
        plan: () => planOf(chosen),
      };
      return walker;
    },
  };
}
