import { difference, type ModelBuilder, scaled, type Tags, type Term, terms } from '../../../model/builder.ts';
import { activityOf } from '../../../model/extend.ts';
import { range, sum } from '../../../support/arrays.ts';
import type { Line } from './line.ts';
import type { Loading } from './loadings.ts';
import { loadingsIn, loadingWith, mouldsIn } from './patterns.ts';
import { addStates, type Mounting, type Subperiod, type SubperiodModel, subperiodModel } from './subperiods.ts';

// Model 2 of Martínez et al. (2018), with their equation numbers. Model 1 is the case of a single arrangement.

export interface Symmetry {
  /** (31) */
  idleLast: boolean;
  /** (32) */
  orderedLanes: boolean;
}

interface Conveyor {
  /** Binaries by lane and product. */
  carries: number[][];
  /** The binary digits of the moulds for each lane, β, which is 0 where one product has all the lanes. */
  perLane: number[];
  moulds: Term[][];
  /** The integers that count moulds. */
  counts: number[];
  write(loading: Loading, values: Float64Array): void;
}

export interface PaperMounting extends Mounting {
  conveyors: Conveyor[];
}

/** Binaries that spell a whole number up to `most`, the lowest digit first. */
function addDigits(builder: ModelBuilder, most: number, tags: Tags): number[] {
  return range(Math.ceil(Math.log2(most + 1))).map(() => builder.binary({ name: 'digit', tags }));
}

function spelt(digits: number[]): Term[] {
  return digits.map((column, place) => [2 ** place, column]);
}

function writeDigits(digits: number[], number: number, values: Float64Array): void {
  for (const [place, column] of digits.entries()) values[column] = (number >> place) & 1;
}

/** (32) holds only if the products are taken by width, as the lanes are. */
function byWidth({ data: { products } }: Line): number[] {
  return range(products.length).sort((one, other) => products[one].width - products[other].width);
}

/** No more moulds than this fit on a conveyor's faces. */
function placesOn({ data, laneWidths }: Line, faces: number): number {
  return faces * Math.floor(data.faceWidth / Math.min(...laneWidths.flat()));
}

export function mostMoulds(line: Line, product: number): number {
  const { products, conveyors } = line.data;
  return Math.min(products[product].moulds, placesOn(line, sum(conveyors.map(({ faces }) => faces))));
}

function addConveyor(builder: ModelBuilder, line: Line, arranged: number[], ordered: boolean, tags: Tags): Conveyor {
  const { products, faceWidth, conveyorWidth, conveyors } = line.data;
  const faces = conveyors[tags.conveyor].faces;
  const places = placesOn(line, faces);
  const lanes = range(Math.max(...line.laneWidths.map(({ length }) => length)));
  const order = byWidth(line);
  const ofArrangement = (figure: (widths: number[]) => number): Term[] =>
    arranged.map((column, arrangement) => [figure(line.laneWidths[arrangement]), column]);
  const widthOf = (columns: number[]): Term[] => columns.map((column, product) => [products[product].width, column]);

  const carries = lanes.map(() => products.map(() => builder.binary({ name: 'carries', tags })));
  const onFace = range(faces).map(() =>
    products.map(() => builder.integer({ name: 'onFace', upper: places / faces, tags })),
  );
  const alone = products.map(() => builder.binary({ name: 'alone', tags }));
  const perLane = addDigits(builder, Math.floor(places / 2), tags);
  const moulds = products.map((_, product) => terms(onFace.map((counts) => counts[product])));
  // β times y: the moulds that feed a lane go to the product that it carries.
  const feeding = carries.map((columns, lane) => {
    builder.equal([...terms(columns), ...ofArrangement((widths) => -Number(lane < widths.length))], 0, tags); // (21)
    builder.equal([...widthOf(columns), ...ofArrangement((widths) => -(widths[lane] ?? 0))], 0, tags); // (22)
    const shares = columns.map((column) => {
      const share = builder.continuous({ name: 'share', tags });
      builder.atMost([...terms([share]), [-places, column]], 0, tags);
      return share;
    });
    const unshared = [...spelt(perLane), ...terms(shares, -1)];
    builder.atLeast(unshared, 0, tags);
    builder.atMost([...unshared, ...terms(columns, places)], places, tags);
    for (const [place, product] of ordered && lane > 0 ? order.entries() : []) {
      const earlier = order.slice(0, place + 1).map((other) => carries[lane - 1][other]);
      builder.atLeast([...terms(earlier), [-1, columns[product]]], 0, tags); // (32)
    }
    return shares;
  });
  for (const counts of onFace) {
    builder.atMost(widthOf(counts), faceWidth, tags); // (23)
    builder.atLeast([...widthOf(counts), ...ofArrangement((widths) => widths[0])], faceWidth + 1, tags); // (24)
  }
  builder.atMost([...spelt(perLane), ...terms(alone, places)], places, tags);
  for (const product of products.keys()) {
    const own = carries.map((columns) => columns[product]);
    builder.atMost([...moulds[product], ...terms(own, -mostMoulds(line, product))], 0, tags); // (8)
    for (const counts of onFace)
      builder.atLeast([[1, counts[product]], ...terms(own, -Math.floor(faceWidth / conveyorWidth))], 0, tags); // (9)
    const uneven = [...moulds[product], ...feeding.map((shares): Term => [-1, shares[product]])];
    for (const sign of [1, -1]) builder.atMost([...scaled(uneven, sign), ...terms(alone, -places)], 0, tags); // (11), (12)
    const otherLanes = [...ofArrangement(({ length }) => length), ...terms(own, -1)];
    builder.atMost([...otherLanes, [lanes.length, alone[product]]], lanes.length, tags); // (25)
    // Its converse gives each loading a single β.
    builder.atLeast([...otherLanes, [1, alone[product]]], 1, tags);
  }

  return {
    carries,
    perLane,
    moulds,
    counts: [...onFace.flat(), ...perLane],
    write(loading, values) {
      const filling = order.flatMap((product) => range(loading.lanes[product]).map(() => product));
      values[arranged[loading.arrangement]] = 1;
      for (const [lane, product] of filling.entries()) values[carries[lane][product]] = 1;
      for (const [face, counts] of loading.faces.entries())
        for (const [product, count] of counts.entries()) values[onFace[face][product]] = count;
      if (loading.lanes[filling[0]] === filling.length) values[alone[filling[0]]] = 1;
      else writeDigits(perLane, sum(loading.moulds) / filling.length, values);
    },
  };
}

/** A product in a subperiod. `made` is the binary Y. */
interface Produced {
  product: number;
  moulds: Term[];
  made: number;
}

/** Adds a product's moulds times hours. `digits` are any binaries that it needs to spell the moulds. */
type Output = (builder: ModelBuilder, line: Line, at: Subperiod, of: Produced) => { output: Term[]; digits: number[] };

/** (14), with each binary digit of the moulds multiplied by the hours. */
const exactOutput: Output = (builder, line, { tags, hours, available }, { product, moulds }) => {
  const digits = addDigits(builder, mostMoulds(line, product), tags);
  builder.equal([...moulds, ...scaled(spelt(digits), -1)], 0, tags);
  const products = digits.map((digit) => {
    const column = builder.continuous({ name: 'product', tags });
    builder.atMost([...terms([column]), [-available, digit]], 0, tags);
    builder.atMost(difference(column, hours), 0, tags);
    builder.atLeast([...terms([column]), [-1, hours], [-available, digit]], -available, tags);
    return column;
  });
  return { output: spelt(products), digits };
};

const boundedOutput: Output = (builder, line, { tags, hours, available }, { product, moulds, made }) => {
  const { conveyors, faceWidth, conveyorWidth } = line.data;
  const output = terms([builder.continuous({ tags })]);
  const fewest = Math.min(...conveyors.map(({ faces }) => faces)) * Math.floor(faceWidth / conveyorWidth);
  builder.atMost([...output, [-mostMoulds(line, product), hours]], 0, tags); // (35)
  builder.atMost([...output, ...scaled(moulds, -available)], 0, tags); // (36)
  // The printed big-M is too small for a product with fewer moulds than one lane takes.
  builder.atLeast([...output, [-fewest, hours], [-fewest * available, made]], -fewest * available, tags); // (37)
  return { output, digits: [] };
};

function paperModel(line: Line, symmetry: Symmetry, addOutput: Output): SubperiodModel<PaperMounting> {
  return subperiodModel(line, symmetry.idleLast ? 'idle-last' : 'any', (builder, subperiod): PaperMounting => {
    const { tags } = subperiod;
    const { arranged, made } = addStates(builder, line, tags);
    const conveyors = arranged.map((columns, conveyor) =>
      addConveyor(builder, line, columns, symmetry.orderedLanes, { ...tags, conveyor }),
    );
    const lanes = conveyors.flatMap(({ carries }) => carries);
    const outputs = made.map((column, product) => {
      const own = lanes.map((columns) => columns[product]);
      const moulds = conveyors.flatMap((conveyor) => conveyor.moulds[product]);
      builder.atLeast([...terms(own), [-1, column]], 0, tags); // (3)
      for (const lane of own) builder.atMost(difference(lane, column), 0, tags); // (4)
      builder.atMost(moulds, mostMoulds(line, product), tags); // (7)
      return addOutput(builder, line, subperiod, { product, moulds, made: column });
    });
    const laid = [...arranged.flat(), ...lanes.flat()];
    return {
      arranged,
      conveyors,
      moulds: conveyors.map(({ moulds }) => moulds),
      output: outputs.map(({ output }) => output),
      identity: [...laid, ...conveyors.flatMap(({ perLane }) => perLane)],
      stages: [made, laid, [...conveyors.flatMap(({ counts }) => counts), ...outputs.flatMap(({ digits }) => digits)]],
      read: (values) =>
        conveyors.map(({ moulds }, conveyor) => {
          const arrangement = arranged[conveyor].findIndex((column) => values[column] > 0.5);
          const counts = moulds.map((row) => Math.round(activityOf(row, values)));
          return loadingWith(line, conveyor, arrangement, counts);
        }),
      write(pattern, values) {
        for (const [conveyor, loading] of loadingsIn(line, pattern).entries())
          conveyors[conveyor].write(loading, values);
        for (const [product, count] of mouldsIn(line, pattern).entries()) {
          values[made[product]] = Math.sign(count);
          writeDigits(outputs[product].digits, count, values);
        }
      },
    };
  });
}

export function linearisedModel(line: Line, symmetry: Symmetry): SubperiodModel<PaperMounting> {
  return paperModel(line, symmetry, exactOutput);
}

/** A relaxation: the output only lies between bounds. Its costs are not those of its plans. */
export function relaxedModel(line: Line, symmetry: Symmetry): SubperiodModel<PaperMounting> {
  return paperModel(line, symmetry, boundedOutput);
}
