import { demandRows } from '../../../planning/common-tables.ts';
import type { Size } from '../../../planning/kind.ts';
import { range, sum } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import type { PulpData } from './schema.ts';

interface Shape {
  periods: number;
  runsPerPeriod: number;
  /** By product. */
  widths: number[];
  /** By conveyor. */
  faces: number[];
  faceWidth: number;
}

/** `medium` and `large` are the groups T2P5_F6K2A2 and T4P8_F6K3A3 of Martínez et al. (2018). */
const shapes: Record<Size, Shape> = {
  tiny: { periods: 2, runsPerPeriod: 1, widths: [300, 400], faces: [3], faceWidth: 1250 },
  small: { periods: 2, runsPerPeriod: 2, widths: [300, 400, 300], faces: [3, 3], faceWidth: 1250 },
  medium: { periods: 2, runsPerPeriod: 4, widths: [300, 400, 300, 400, 300], faces: [3, 3], faceWidth: 1250 },
  large: {
    periods: 4,
    runsPerPeriod: 4,
    widths: [300, 400, 250, 300, 400, 250, 300, 300],
    faces: [2, 2, 2],
    faceWidth: 1800,
  },
};

const layouts = [
  [{ arrangement: 'three narrow', width: 300, lanes: 3 }],
  [{ arrangement: 'two wide', width: 400, lanes: 2 }],
  [
    { arrangement: 'mixed', width: 250, lanes: 2 },
    { arrangement: 'mixed', width: 400, lanes: 1 },
  ],
];

const [hoursPerPeriod, speed, costPerHour] = [168, 300, 150];

/** The paper gives its lines' sizes and the hours of a changeover. All other figures are our own. */
function draw({ periods, runsPerPeriod, widths, faces, faceWidth }: Shape, random: Random): PulpData {
  const names = widths.map((_, product) => String(product + 1));
  const places = widths.map((width) => sum(faces) * Math.floor(faceWidth / width));
  const shares = widths.map(() => random.uniform(0.3, 1.7));
  const hoursNeeded = random.uniform(0.8, 1) * hoursPerPeriod;
  const weekly = shares.map((share, product) => (share / sum(shares)) * hoursNeeded * speed * places[product]);
  const hundreds = (units: number): number => 100 * Math.round(units / 100);
  const products = names.map((product, index) => {
    const holdingCost = random.integer(20, 40) / 1e4;
    const minutes = random.pick([6, 9, 12, 15]);
    return {
      product,
      width: widths[index],
      // The first product can fill the machine alone, so there is always a pattern.
      moulds:
        index === 0
          ? places[0]
          : random.integer(Math.max(places[index] / faces.length, places[index] / 2), places[index]),
      mouldHours: minutes / 60,
      mouldCost: (minutes * costPerHour) / 60,
      holdingCost,
      backlogCost: Number((random.integer(8, 15) * holdingCost).toFixed(4)),
      openingStock: hundreds(random.uniform(0, 0.5) * weekly[index]),
    };
  });
  const used = layouts.filter((rows) => rows.every(({ width }) => widths.includes(width)));
  const changeovers = used.flatMap(([{ arrangement: from }]) =>
    used.flatMap(([{ arrangement: to }]) => {
      const hours = random.integer(10, 48);
      return from === to ? [] : [{ from, to, hours, cost: hours * costPerHour }];
    }),
  );
  return {
    periods,
    hoursPerPeriod,
    runsPerPeriod,
    speed,
    faceWidth,
    conveyorWidth: 900,
    stopHours: 1,
    stopCost: costPerHour,
    products,
    conveyors: faces.map((count, conveyor) => ({ conveyor: String(conveyor + 1), faces: count })),
    arrangements: used.flat(),
    changeovers,
    incompatible: names.flatMap((product, index) =>
      names.slice(index + 1).flatMap((other) => (random.chance(0.15) ? [{ product, other }] : [])),
    ),
    demand: demandRows(
      names,
      weekly.map((units) => range(periods).map(() => hundreds(random.uniform(0.3, 1.7) * units))),
    ),
    calendar: [],
  };
}

export function generate(size: Size, random: Random): PulpData {
  return draw(shapes[size], random);
}

/** The paper's Model 1: one arrangement, and two weeks at most. */
export function generateEqualWidths(size: Size, random: Random): PulpData {
  return draw({ ...shapes[size], periods: 2, widths: shapes[size].widths.map(() => 300) }, random);
}
