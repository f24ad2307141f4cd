import type { Formulation } from '../../../methods/problem.ts';
import { ModelBuilder, type Term, terms } from '../../../model/builder.ts';
import * as tolerance from '../../../model/tolerances.ts';
import { tidy } from '../../../planning/checks.ts';
import { range } from '../../../support/arrays.ts';
import { indexBy } from '../../../tables/schema.ts';
import { type Choices, coveringStaircases, exclusions, separators, usesOfMetal } from './cliques.ts';
import { type Coater, usefulStock } from './coater.ts';
import type { CoatingPlan } from './schema.ts';

export type Shape = 'tight' | 'enhanced' | 'initial';

export interface Columns extends Choices {
  /** By product, layer and position: x, the share of the layer. */
  shares: number[][][];
  /** In `tight`, by product, layer and position: whether the layer ends there or before. */
  ended: number[][][];
}

export interface LineModel extends Formulation<CoatingPlan> {
  columns: Columns;
}

/** The numbers are those of Gicquel et al. (2010). Rows of one product alone carry its tag. */
export function lineModel(coater: Coater, shape: Shape): LineModel {
  const { products, types, metals } = coater;
  const builder = new ModelBuilder();
  const positions = range(coater.positions);
  const byLayer = (add: (product: number, position: number) => number): number[][][] =>
    products.map(({ layers }, product) => layers.map(() => positions.map((position) => add(product, position))));
  const fraction = (product: number, position: number): number =>
    builder.continuous({ name: 'fraction', upper: 1, tags: { position, product } });
  const useful = usefulStock(coater, coater.positions);
  const columns: Columns = {
    empty: positions.map((position) => builder.binary({ name: 'empty', tags: { position } })),
    mounts: positions.map((position) =>
      useful.map((stock) =>
        builder.binary({ name: 'mount', cost: 1, upper: shape === 'tight' && stock === 0 ? 0 : 1, tags: { position } }),
      ),
    ),
    uses: byLayer((product, position) => builder.binary({ name: 'uses', tags: { position, product } })),
    shares: byLayer(fraction),
    ended: shape === 'tight' ? byLayer(fraction) : [],
  };
  const { empty, mounts, uses, shares } = columns;

  for (const position of positions) {
    builder.equal(terms([empty[position], ...mounts[position]]), 1); // (2)
    if (position > 0) implies(builder, [empty[position - 1]], [empty[position]]); // (9)
    metals.forEach((_, metal) => {
      addMetalRows(builder, coater, columns, { position, metal, isTight: shape === 'tight' });
    });
  }
  types.forEach(({ available }, type) => {
    builder.atMost(terms(mounts.map((row) => row[type])), available); // (3)
  });
  for (const { types: own, fewest } of shape === 'initial' ? [] : metals) {
    builder.atLeast(terms(mounts.flatMap((row) => own.map((type) => row[type]))), fewest); // (12)
  }
  products.forEach((_, product) => {
    shares[product].forEach((own, layer) => {
      builder.equal(terms(own), 1, { product }); // (5)
      for (const position of positions) implies(builder, [own[position]], [uses[product][layer][position]], product); // (6)
    });
    precedenceRows[shape](builder, coater, columns, product);
  });

  const model = builder.build();
  return {
    model,
    columns,
    separators: separators(coater, columns),
    decode: (values) => decode(coater, columns, values),
    encode: (plan) => encode(coater, columns, plan, new Float64Array(model.cost.length)),
  };
}

/** The sum of `these` is at most the sum of `those`. */
function implies(builder: ModelBuilder, these: number[], those: number[], product?: number): void {
  builder.atMost([...terms(these), ...terms(those, -1)], 0, product === undefined ? undefined : { product });
}

/** Compatibility (4) and capacity (8). The tight form of (4) implies every type I clique. */
function addMetalRows(
  builder: ModelBuilder,
  { products, types, metals }: Coater,
  { mounts, uses, shares }: Columns,
  { position, metal, isTight }: { position: number; metal: number; isTight: boolean },
): void {
  const { types: own, largest } = metals[metal];
  const matching = own.map((type) => mounts[position][type]);
  const foreign = mounts[position].filter((column) => !matching.includes(column));
  const balance = own.map((type): Term => [types[type].volume / largest, mounts[position][type]]);
  products.forEach(({ layers }, product) => {
    const group = usesOfMetal(layers, uses[product], metal, position);
    if (!isTight) for (const use of group) builder.atMost(terms([use, ...foreign]), 1);
    else if (group.length > 0) implies(builder, group, matching);
    layers.forEach((layer, index) => {
      if (layer.metal !== metal) return;
      balance.push([-layer.volume / largest, shares[product][index][position]]);
      // (8) alone keeps a layer off an empty position, which fails if its volume is lost in the solver's tolerance.
      if (!isTight && layer.volume < tolerance.violation * largest)
        implies(builder, [uses[product][index][position]], matching);
    });
  });
  builder.atLeast(balance, 0);
}

const precedenceRows: Record<
  Shape,
  (builder: ModelBuilder, coater: Coater, columns: Columns, product: number) => void
> = {
  initial(builder, { products, positions }, { uses }, product) {
    for (const [lower, late, upper, early] of exclusions(products[product].layers, positions))
      builder.atMost(terms([uses[product][lower][late], uses[product][upper][early]]), 1, { product });
  },
  enhanced(builder, { products, positions }, { uses }, product) {
    for (const stairs of coveringStaircases(products[product].layers, positions))
      builder.atMost(terms(stairs.map((position, layer) => uses[product][layer][position])), 1, { product });
  },
  // A layer uses a position only if the one below has ended and it has not. Along a staircase these rows add up to
  // its clique, so they imply all of type II. A layer ends no sooner than its shares are in.
  tight(builder, _, { uses, shares, ended }, product) {
    ended[product].forEach((own, layer) => {
      own.forEach((column, position) => {
        const previous = (columns: number[]): number[] => (position > 0 ? [columns[position - 1]] : []);
        const busy = [uses[product][layer][position], ...previous(own)];
        if (layer === 0) builder.atMost(terms(busy), 1, { product });
        else implies(builder, busy, previous(ended[product][layer - 1]), product);
        if (position > 0) implies(builder, previous(own), [column], product);
        implies(builder, [column], shares[product][layer].slice(0, position + 1), product);
      });
    });
  },
};

function decode({ products, types }: Coater, { mounts, uses, shares }: Columns, values: Float64Array): CoatingPlan {
  const line = mounts.flatMap((row, place) =>
    row.flatMap((column, type) => (values[column] > 0.5 ? [{ position: place + 1, cathode: types[type].name }] : [])),
  );
  const deposits = line.flatMap(({ position }) =>
    products.flatMap(({ name, layers }, product) =>
      layers.flatMap(({ number, volume }, layer) => {
        const share = tidy(values[shares[product][layer][position - 1]]);
        const isUsed = values[uses[product][layer][position - 1]] > 0.5 && share > 0;
        return isUsed
          ? [{ position, product: name, layer: number, volume: tidy(share * volume) || share * volume }]
          : [];
      }),
    ),
  );
  return { line, deposits };
}

/** For a line without gaps. Each cathode becomes the largest one left, since `tight` has no use for the others. */
function encode(coater: Coater, columns: Columns, { line, deposits }: CoatingPlan, values: Float64Array): Float64Array {
  const { products, types, metals } = coater;
  const [typeNamed, productNamed] = [indexBy(types, 'name'), indexBy(products, 'name')];
  const stock = types.map(({ available }) => available);
  for (const column of columns.empty.slice(line.length)) values[column] = 1;
  for (const { position, cathode } of line.toSorted(
    (one, other) => typeNamed(one.cathode) - typeNamed(other.cathode),
  )) {
    const planned = typeNamed(cathode);
    const type = metals[types[planned].metal].types.find((candidate) => stock[candidate] > 0) ?? planned;
    stock[type]--;
    values[columns.mounts[position - 1][type]] = 1;
  }
  for (const { position, product: name, layer } of deposits) {
    const product = productNamed(name);
    const index = products[product].layers.findIndex(({ number }) => number === layer);
    values[columns.uses[product][index][position - 1]] = 1;
  }
  return values;
}
