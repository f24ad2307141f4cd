import type { Formulation } from '../../../methods/problem.ts';
import { coarse } from '../../../methods/subproblem.ts';
import { difference, ModelBuilder, scaled, type Term, terms } from '../../../model/builder.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { lotSizingSeparators } from '../../../planning/cuts/separators.ts';
import {
  type Arc,
  addArcs,
  addExits,
  arriving,
  eulerTrail,
  forbidSubtours,
  leaving,
  type Walk,
} from '../../../planning/sequences/walks.ts';
import { addAbsences } from './absences.ts';
import { addCampaignRows, type Setups } from './campaign-rows.ts';
import { canFollow, type Furnace } from './furnace.ts';
import { familyItemsOf, itemsOf } from './items.ts';
import { addOutput } from './output.ts';
import type { GlassPlan } from './schema.ts';
import { campaignsIn, planOf, sequencesOf } from './timeline.ts';

/** Without patterns: a period is a walk through the families, and one more arc, which may stay, leads into the next. */
export function flowModel(furnace: Furnace): Formulation<GlassPlan> {
  const builder = new ModelBuilder();
  const output = addOutput(builder, furnace);
  const walks = furnace.days.map((_, period) => addWalk(builder, furnace, output.running[period], period));
  builder.equal(terms(walks[0].entry), 1, { period: 0, ...coarse });
  if (furnace.openingFamily !== undefined)
    builder.equal([[1, walks[0].entry[furnace.openingFamily]]], 1, { period: 0 });

  const setups = walks.map(
    ({ arcs }): Setups => ({
      changeoverDays: daysOn(furnace, arcs),
      starts: furnace.families.map((_, family) => terms(arriving(arcs, family))),
      continues: [],
    }),
  );
  const handovers = walks.map((walk, period) => {
    const exits = addExits(builder, walk, { period }, (family) => ({ family }));
    if (period < walks.length - 1) return addHandover(builder, furnace, exits, walks[period + 1], setups, period);
    setups[period].continues = exits.map((exit) => terms([exit]));
    return [];
  });
  const campaignRows = addCampaignRows(builder, furnace, output.running, setups);
  const paths = addAbsences(builder, furnace, output, walks, handovers);
  const model = builder.build();

  return {
    model,
    separators: lotSizingSeparators(
      [...itemsOf(furnace, output, walks, paths), ...familyItemsOf(furnace, output, setups, campaignRows)],
      walks,
    ),
    decode(values) {
      const firstOf = ({ entry }: Walk): number => entry.findIndex((column) => values[column] > 0.5);
      const sequences = walks.map((walk) => eulerTrail(walk, firstOf(walk), values));
      return planOf(furnace, sequences, output, (column) => values[column]);
    },
    encode(plan) {
      const values = new Float64Array(model.cost.length);
      sequencesOf(furnace, campaignsIn(furnace, plan)).forEach((sequence, period) => {
        const { entry, visited, arcs } = walks[period];
        values[entry[sequence[0]]] = 1;
        for (const family of sequence) values[visited[family]] = 1;
        for (const { from, to, column } of arcs)
          values[column] = sequence.filter((family, place) => family === to && sequence[place - 1] === from).length;
      });
      return values;
    },
  };
}

function daysOn({ changeoverDays }: Furnace, arcs: Arc[]): Term[] {
  return arcs.map(({ from, to, column }) => [changeoverDays[from][to], column]);
}

function addWalk(builder: ModelBuilder, furnace: Furnace, running: number[], period: number): Walk {
  const { families, changeoverDays, changeoverCost } = furnace;
  const available = furnace.days[period];
  // Between two uses of an arc lie whole campaigns of both its families.
  const mostUses = (from: number, to: number): number => {
    const round = changeoverDays[from][to] + families[to].minimumDays + families[from].minimumDays;
    return 1 + Math.floor((available - changeoverDays[from][to]) / round + tolerance.whole);
  };
  const arcs = addArcs(families.length, (from, to) =>
    from !== to && canFollow(furnace, from, to)
      ? builder.integer({
          name: 'changeover',
          cost: changeoverCost[from][to],
          upper: mostUses(from, to),
          tags: { period, family: to },
        })
      : undefined,
  );
  const perFamily = (): number[] =>
    families.map((_, family) => builder.binary({ name: 'setUp', tags: { period, family } }));
  const walk = { entry: perFamily(), visited: perFamily(), arcs };

  walk.visited.forEach((visited, family) => {
    const tags = { period, family };
    const own = arcs.filter(({ from, to }) => from === family || to === family);
    builder.atMost([[1, running[family]], ...daysOn(furnace, own), [-available, visited]], 0, tags);
    builder.atLeast([...terms([walk.entry[family], ...arriving(arcs, family)]), [-1, visited]], 0, tags);
    builder.atMost(difference(walk.entry[family], visited), 0, tags);
  });
  for (const { from, to, column } of arcs)
    builder.atMost([...terms([column]), [-mostUses(from, to), walk.visited[to]]], 0, { period });
  forbidSubtours(builder, walk, families.length - 1, { period });
  return walk;
}

/** The arcs from `period` into the next. They are whole once both walks are, so they are not declared binary. */
function addHandover(
  builder: ModelBuilder,
  furnace: Furnace,
  exits: number[],
  next: Walk,
  setups: Setups[],
  period: number,
): Arc[] {
  const tags = { period: period + 1 };
  const arcs = addArcs(exits.length, (from, to) =>
    canFollow(furnace, from, to)
      ? builder.continuous({ name: 'changeover', cost: furnace.changeoverCost[from][to], upper: 1, tags })
      : undefined,
  );
  const [before, after] = [
    builder.continuous({ name: 'before', tags: { period } }),
    builder.continuous({ name: 'after', tags }),
  ];
  builder.equal([...terms([before, after]), ...scaled(daysOn(furnace, arcs), -1)], 0, tags);
  setups[period].changeoverDays.push([1, before]);
  setups[period + 1].changeoverDays.push([1, after]);
  const [stays, changes] = [arcs.filter(({ from, to }) => from === to), arcs.filter(({ from, to }) => from !== to)];
  exits.forEach((exit, family) => {
    builder.equal([...terms(leaving(arcs, family)), [-1, exit]], 0, tags);
    builder.equal([...terms(arriving(arcs, family)), [-1, next.entry[family]]], 0, tags);
    setups[period].continues.push(terms(arriving(stays, family)));
    setups[period + 1].starts[family].push(...terms(arriving(changes, family)));
  });
  return arcs;
}
