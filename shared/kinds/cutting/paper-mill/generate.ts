import { tidy } from '../../../planning/checks.ts';
import { demandRows } from '../../../planning/common-tables.ts';
import type { Size } from '../../../planning/kind.ts';
import { mean, range, sum } from '../../../support/arrays.ts';
import type { Random } from '../../../support/random.ts';
import type { MillData } from './schema.ts';

const shapes: Record<Size, [periods: number, grades: number, productsEach: number, mostDue: number]> = {
  tiny: [2, 1, 2, 3],
  small: [2, 2, 2, 12],
  medium: [10, 4, 10, 300],
  large: [12, 6, 20, 300],
};

const jumboWidths = [540, 460];
/** What a centimetre of a jumbo costs to make, on average. */
const paperCost = 0.04;
/** Paper that is trimmed off or never sold costs this many times its making. */
const wasteFactor = 10;
const holdingShare = 0.0005;

/** Set 1 of Leao et al. (2017), who give the widths and the demand. Class sizes, costs and hours are ours. */
export function generate(size: Size, random: Random): MillData {
  const [periods, gradeCount, productsEach, mostDue] = shapes[size];
  const grades = range(gradeCount).map((grade) => ({ grade: String(grade + 1) }));
  const jumbos = jumboWidths.flatMap((width, machine) =>
    grades.map(({ grade }) => {
      const cost = Number((width * paperCost * random.uniform(0.75, 1.25)).toFixed(2));
      return {
        machine: String(machine + 1),
        grade,
        width,
        hours: 1,
        cost,
        setupHours: random.integer(1, 5) / 100,
        setupCost: Number((cost * random.uniform(0.03, 0.05)).toFixed(2)),
        holdingCost: tidy(holdingShare * paperCost * width),
        trimCost: tidy(wasteFactor * paperCost),
      };
    }),
  );
  const products = range(gradeCount * productsEach).map((product) => {
    const width = random.integer(0.1 * mean(jumboWidths), 0.3 * mean(jumboWidths));
    return {
      product: String(product + 1),
      grade: grades[Math.floor(product / productsEach)].grade,
      width,
      holdingCost: tidy((holdingShare / 2) * paperCost * width),
      surplusCost: tidy(wasteFactor * paperCost * width),
    };
  });
  const due = products.map(() =>
    range(periods)
      .map(() => random.integer(0, mostDue))
      .map((rolls) => (rolls < mostDue / 6 ? 0 : rolls)),
  );

  // Hours a period on both machines that the demand up to each period takes, without trim.
  const loads = range(periods).map((period) => {
    const width = sum(products.map(({ width }, product) => width * sum(due[product].slice(0, period + 1))));
    return width / sum(jumboWidths) / (period + 1);
  });
  const hours = Math.ceil(Math.max(1.2 * loads[periods - 1], 1.05 * Math.max(...loads))) + gradeCount / 2;
  const names = products.map(({ product }) => product);
  return {
    periods,
    machines: jumboWidths.map((_, machine) => ({ machine: String(machine + 1), hours })),
    capacities: [],
    grades,
    jumbos,
    products,
    demand: demandRows(names, due),
  };
}
