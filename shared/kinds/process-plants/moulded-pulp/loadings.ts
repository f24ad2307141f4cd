import { groupBy, range, sum } from '../../../support/arrays.ts';
import { InputError } from '../../../support/errors.ts';
import type { PulpData } from './schema.ts';

/** One way to set up a conveyor and its faces. Two loadings differ in their arrangement or in their moulds. */
export interface Loading {
  arrangement: number;
  /** By product. */
  lanes: number[];
  /** By product, over all the conveyor's faces. */
  moulds: number[];
  /** Moulds by face and product. */
  faces: number[][];
}

/** Far more than a real line needs, and few enough to be listed in a moment. */
const mostLoadings = 5000;
const mostSteps = 1_000_000;

const tooMany = (): InputError =>
  new InputError([
    {
      table: 'arrangements',
      message: `there are too many ways to load a conveyor (at most ${mostLoadings} are handled); plan with fewer products or lanes`,
    },
  ]);

/** Every loading of a conveyor with so many faces. `laneWidths` ascend for each arrangement. */
export function loadingsOf(data: PulpData, laneWidths: number[][], faceCount: number): Loading[] {
  const { products, faceWidth } = data;
  const leastPerLane = Math.floor(faceWidth / data.conveyorWidth);
  const loadings: Loading[] = [];
  let steps = 0;
  const step = (): void => {
    if (++steps > mostSteps || loadings.length > mostLoadings) throw tooMany();
  };

  /** Products for the lanes, in ascending order among lanes of one width. */
  function* fillings(widths: number[], chosen: number[] = []): Generator<number[]> {
    step();
    const lane = chosen.length;
    if (lane === widths.length) return yield chosen;
    for (let product = widths[lane] === widths[lane - 1] ? chosen[lane - 1] : 0; product < products.length; product++) {
      if (products[product].width === widths[lane]) yield* fillings(widths, [...chosen, product]);
    }
  }

  /** Ways to add some of the `spare` moulds to a face, so that less than `narrowest` of its `room` is left. */
  function* toppings(spare: number[], room: number, narrowest: number, added: number[] = []): Generator<number[]> {
    const product = added.length;
    if (product === products.length) return room < narrowest ? yield added : undefined;
    const { width } = products[product];
    for (let count = Math.min(spare[product], Math.floor(room / width)); count >= 0; count--) {
      if (spare[product] > 0) step();
      yield* toppings(spare, room - count * width, narrowest, [...added, count]);
    }
  }

  /** Deals the moulds out so that every face is full and feeds every lane, if that can be done. */
  function facesFor(lanes: number[], moulds: number[], widths: number[]): number[][] | undefined {
    const room = faceWidth - leastPerLane * sum(widths);
    const deadEnds = new Set<string>();
    const deal = (spare: number[], left: number): number[][] | undefined => {
      if (left === 0) return spare.every((count) => count === 0) ? [] : undefined;
      if (deadEnds.has(`${left}:${spare}`)) return undefined;
      for (const added of toppings(spare, room, widths[0])) {
        const rest = deal(
          spare.map((count, product) => count - added[product]),
          left - 1,
        );
        if (rest) return [added.map((count, product) => count + leastPerLane * lanes[product]), ...rest];
      }
      deadEnds.add(`${left}:${spare}`);
      return undefined;
    };
    return deal(
      moulds.map((count, product) => count - faceCount * leastPerLane * lanes[product]),
      faceCount,
    );
  }

  laneWidths.forEach((widths, arrangement) => {
    // Fewer moulds for each lane would leave room on some face, and more would not fit.
    const fewest = Math.floor((faceCount * (faceWidth - widths[0])) / sum(widths)) + 1;
    const most = Math.floor((faceCount * faceWidth) / sum(widths));
    const perLane = range(Math.max(0, most - fewest + 1)).map((more) => fewest + more);
    for (const filling of fillings(widths)) {
      const lanesOf = groupBy(filling, (product) => product);
      const lanes = products.map((_, product) => lanesOf.get(product)?.length ?? 0);
      // A product that has the conveyor to itself need not come out even over the lanes.
      const candidates =
        lanesOf.size === 1
          ? [lanes.map((count) => Math.sign(count) * faceCount * Math.floor(faceWidth / widths[0]))]
          : perLane.map((each) => lanes.map((count) => count * each));
      for (const moulds of candidates) {
        const isStocked = moulds.every((count, product) => count <= products[product].moulds);
        const faces = isStocked && facesFor(lanes, moulds, widths);
        if (faces) loadings.push({ arrangement, lanes, moulds, faces });
      }
    }
  });
  return loadings;
}
