import { range } from '../../../support/arrays.ts';
import { type Coater, usefulStock } from './coater.ts';
import { type Outlook, outlooks } from './outlook.ts';
import { afterFinishing, afterMounting, atStart, type Progress, type Step, waitingFor } from './progress.ts';

/** The start of a line. */
interface Start extends Progress, Outlook {
  /** By type: the cathodes not yet mounted. */
  stock: number[];
  trail?: Trail;
}

interface Trail {
  step: Step;
  before?: Trail;
}

export interface Swept {
  steps?: Step[];
  /** Proven: no line is shorter. */
  bound: number;
}

/** A narrow sweep still tries this many steps for each metal from a start. */
const fewestTries = 64;

/**
 * Seeks the shortest line of at most `longest` cathodes. Of the starts of each length it keeps the `width` most
 * promising that no other dominates. Any line that it misses has a start that was dropped, whose bound therefore holds.
 */
export function sweep(coater: Coater, longest: number, width: number, isLate: () => boolean): Swept {
  const outlookOf = outlooks(coater);
  const startsOf = range(longest + 1).map((): Start[] => []);
  const root = { ...atStart(coater), ...outlookOf(atStart(coater)), stock: usefulStock(coater, longest) };
  let bound = longest + 1;

  function narrow(length: number): Start[] {
    const { kept, firstDropped } = mostPromising(startsOf[length], width);
    if (firstDropped) bound = Math.min(bound, length + firstDropped.fewest);
    startsOf[length] = kept;
    return kept;
  }

  startsOf[0].push(root);
  for (let length = 0; length <= longest; startsOf[length++] = []) {
    for (const start of narrow(length)) {
      if (start.fewest === 0) return { steps: stepsOf(start.trail), bound: Math.min(bound, length) };
      if (isLate()) return { bound: root.fewest };
      for (let metal = 0; metal < coater.metals.length; metal++) {
        let tries = Math.max(width, fewestTries);
        for (const { progress, stock, step } of stepsFrom(coater, start, metal, longest - length)) {
          if (tries-- === 0) {
            bound = Math.min(bound, length + start.fewest);
            break;
          }
          if (step.finished.length === 0) continue;
          const reached = length + step.mounted.length;
          const { fewest, work } = outlookOf(progress);
          if (reached + fewest > longest) continue;
          const { open, reach } = progress;
          const trail = { step, before: start.trail };
          if (startsOf[reached].push({ open, reach, fewest, work, stock, trail }) > 4 * width) narrow(reached);
        }
      }
    }
  }
  return { bound };
}

interface Extension {
  progress: Progress;
  stock: number[];
  step: Step;
}

/**
 * Cathodes of one metal, and each set of layers that can then be finished. A cathode that finishes nothing loses
 * nothing by moving up to the next of its metal, so the caller need keep only steps that finish something.
 */
function* stepsFrom(coater: Coater, start: Start, metal: number, room: number): Generator<Extension> {
  const waiting = waitingFor(coater, start, metal);

  function* mountMore(before: Progress, stockBefore: number[], earlier: number[]): Generator<Extension> {
    for (const type of coater.metals[metal].types) {
      // The same layers pass all of a step's cathodes, so their order is of no account.
      if (stockBefore[type] === 0 || type < (earlier.at(-1) ?? 0)) continue;
      const stock = stockBefore[type] === Infinity ? stockBefore : stockBefore.with(type, stockBefore[type] - 1);
      const mounted = [...earlier, type];
      const passed = afterMounting(before, waiting, coater.types[type].volume);
      let finishesAll = false;
      for (const [progress, finished] of finishings(passed, 0, [])) {
        yield { progress, stock, step: { mounted, finished } };
        // That comes first if it can be done, and then nothing is gained by holding a layer back.
        finishesAll = finished.length === waiting.length;
        if (finishesAll) break;
      }
      if (!finishesAll && mounted.length < room) yield* mountMore(passed, stock, mounted);
    }
  }

  function* finishings(progress: Progress, from: number, finished: number[]): Generator<[Progress, number[]]> {
    for (let next = from; next < waiting.length; next++) {
      const after = afterFinishing(coater, progress, waiting[next]);
      if (after) yield* finishings(after, next + 1, [...finished, waiting[next]]);
    }
    yield [progress, finished];
  }

  if (waiting.length > 0) yield* mountMore(start, start.stock, []);
}

function mostPromising(starts: Start[], width: number): { kept: Start[]; firstDropped?: Start } {
  const kept: Start[] = [];
  const keptWith = new Map<string, Start[]>();
  for (const start of starts.sort((one, other) => one.fewest - other.fewest || one.work - other.work)) {
    const layers = start.open.join();
    const rivals = keptWith.get(layers) ?? [];
    if (rivals.some((rival) => dominates(rival, start))) continue;
    if (kept.length === width) return { kept, firstDropped: start };
    kept.push(start);
    rivals.push(start);
    keptWith.set(layers, rivals);
  }
  return { kept };
}

/** For starts of the same length with the same open layers. */
function dominates(one: Start, other: Start): boolean {
  return (
    one.reach.every((volume, product) => volume >= other.reach[product]) &&
    one.stock.every((count, type) => count >= other.stock[type])
  );
}

function stepsOf(trail: Trail | undefined): Step[] {
  return trail ? [...stepsOf(trail.before), trail.step] : [];
}
