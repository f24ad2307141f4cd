import type { Random } from '../../../support/random.ts';
import { type Plant, shiftsPerDay } from './plant.ts';

export const idle = -1;

/** By line: a product or `idle` for each of its staffed periods, in order. The length tells its shifts. */
export type Programme = number[][];

/** A move edits `slots`, a copy of one line's programme, around the place `at`. It may replace other lines too. */
interface Site {
  plant: Plant;
  programme: Programme;
  line: number;
  slots: number[];
  at: number;
  random: Random;
}

type Move = (site: Site) => void;

/** The start and the end of the run that holds `at`. */
function runAround(slots: number[], at: number): [number, number] {
  let [start, end] = [at, at + 1];
  while (start > 0 && slots[start - 1] === slots[at]) start--;
  while (end < slots.length && slots[end] === slots[at]) end++;
  return [start, end];
}

/** A whole run, one end of it, or a staffed day. */
function stretchAround({ plant, slots, random }: Site, at: number): [number, number] {
  const [start, end] = runAround(slots, at);
  const day = slots.length / plant.days;
  const kind = random.next();
  if (kind < 0.55) return [start, end];
  if (kind < 0.85) return kind < 0.7 ? [start, at + 1] : [at, end];
  return [at - (at % day), at - (at % day) + day];
}

function anyProduct({ plant, line, slots, random }: Site): number {
  if (random.chance(0.05)) return idle;
  return random.pick(slots.length > 0 && random.chance(0.3) ? slots : plant.lines[line].products);
}

const replace: Move = (site) => void site.slots.fill(anyProduct(site), ...stretchAround(site, site.at));

/** A run grows into its neighbour. */
const spread: Move = ({ slots, at, random }) => {
  const [start, end] = runAround(slots, at);
  const length = random.chance(0.7) ? 1 : random.integer(2, 4);
  if (random.chance(0.5)) slots.fill(slots[at], end, end + length);
  else slots.fill(slots[at], Math.max(0, start - length), start);
};

/** One run gives up periods, and those between slide along so that another run, or a new one, gains them. */
const resize: Move = (site) => {
  const { slots, at, random } = site;
  const [start, end] = runAround(slots, at);
  const { length } = slots.splice(start, random.chance(0.7) ? 1 : random.integer(1, end - start));
  const place = random.below(slots.length);
  const product = random.chance(0.75) ? (slots[place] ?? idle) : anyProduct(site);
  slots.splice(runAround(slots, place)[random.below(2)], 0, ...new Array<number>(length).fill(product));
};

const relocate: Move = (site) => {
  const { slots, at, random } = site;
  const [start, end] = stretchAround(site, at);
  const further =
    random.chance(0.3) && end < slots.length ? runAround(slots, random.integer(end, slots.length - 1))[1] : end;
  const taken = slots.splice(start, further - start);
  const place =
    slots.length > 0
      ? stretchAround({ ...site, slots: slots.concat(taken) }, random.below(slots.length))[random.below(2)]
      : 0;
  slots.splice(place, 0, ...(random.chance(0.2) ? taken.reverse() : taken));
};

/** Two runs change places. */
const swap: Move = ({ slots, at, random }) => {
  const other = random.below(slots.length);
  const [first, second] = [runAround(slots, Math.min(at, other)), runAround(slots, Math.max(at, other))];
  if (first[0] === second[0]) return;
  const [early, late] = [slots.slice(...first), slots.slice(...second)];
  slots.splice(second[0], late.length, ...early);
  slots.splice(first[0], early.length, ...late);
};

/** One product takes all the periods of another on this line, and gives up its own on every line in return. */
const trade: Move = (site) => {
  const { plant, programme, line, slots, at } = site;
  const [mine, theirs] = [slots[at], anyProduct(site)];
  programme.forEach((own, other) => {
    const given =
      mine === idle || plant.lines[other].rates[mine] > 0 ? mine : anyProduct({ ...site, line: other, slots: own });
    programme[other] = own.map((product) =>
      product === theirs ? given : other === line && product === mine ? theirs : product,
    );
  });
};

/** Two days change places on all lines, which keeps moulds and syrups apart as they were. */
const swapDays: Move = ({ plant: { days }, programme, random }) => {
  const [one, other] = [random.below(days), random.below(days)];
  programme.forEach((own, line) => {
    const day = own.length / days;
    const distance = (other - one) * day;
    programme[line] = own.map((product, at) => {
      const today = Math.floor(at / day);
      return today === one ? own[at + distance] : today === other ? own[at - distance] : product;
    });
  });
};

/** A crew goes to another line. Both lines' runs keep their proportions. */
const moveCrew: Move = ({ plant, programme, line, random }) => {
  const other = random.below(programme.length);
  const shift = plant.days * plant.periodsPerShift;
  if (other === line || programme[other].length === shiftsPerDay * shift) return;
  const scaled = (own: number[], length: number): number[] =>
    Array.from({ length }, (_, at) => own[Math.floor((at * own.length) / length)]);
  const gaining = programme[other].length > 0 ? programme[other] : [random.pick(plant.lines[other].products)];
  programme[other] = scaled(gaining, programme[other].length + shift);
  programme[line] = scaled(programme[line], programme[line].length - shift);
};

const repertoire: [Move, number][] = [
  [replace, 6],
  [spread, 4],
  [resize, 6],
  [relocate, 5],
  [swap, 3],
  [trade, 2],
  [swapDays, 1],
  [moveCrew, 1],
];
const deck = repertoire.flatMap(([move, copies]) => new Array<Move>(copies).fill(move));

export function neighbourOf(plant: Plant, before: Programme, random: Random): Programme {
  const line = random.weighted(before.map(({ length }) => length));
  const slots = before[line].slice();
  const programme = before.with(line, slots);
  if (slots.length > 0) random.pick(deck)({ plant, programme, line, slots, at: random.below(slots.length), random });
  return programme;
}
