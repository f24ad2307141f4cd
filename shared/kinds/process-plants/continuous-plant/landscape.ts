import { trialLp } from '../../../lp/trial-lp.ts';
import { type Landscape, LpWalker } from '../../../methods/search/index.ts';
import { clamp, mean, range } from '../../../support/arrays.ts';
import { once } from '../../../support/once.ts';
import type { Random } from '../../../support/random.ts';
import { overChangeovers, type Plant, planOf, type Sequences, sequencesOf } from './plant.ts';
import { type QuantityLp, quantityLp } from './quantity-lp.ts';
import type { PlantPlan } from './schema.ts';
import { Sequencer } from './sequencer.ts';

/** What all walkers of a plant share. */
interface Terrain {
  plant: Plant;
  layout: QuantityLp;
  /** By changeover, with the value of the hours that it takes. */
  changeoverCost: number[][];
  sequencers: Sequencer[];
}

/** A full period's hours are worth more than the usual, so orders are also sought at these multiples of it. */
const hourValues = [1, 1, 2, 8];

function terrainOf(plant: Plant): Terrain {
  const layout = quantityLp(plant);
  const pricedAt = (multiple: number): number[][] =>
    plant.changeoverCost.map((row, from) =>
      row.map((cost, to) => cost + multiple * layout.hourValue * plant.changeoverHours[from][to]),
    );
  const sequencers = hourValues.map((multiple) => new Sequencer(pricedAt(multiple)));
  return { plant, layout, changeoverCost: pricedAt(1), sequencers };
}

class PlantWalker extends LpWalker<Sequences, PlantPlan> {
  private sequences: Sequences = [];

  constructor(private readonly terrain: Terrain) {
    super(trialLp(terrain.layout.model));
  }

  /** Changes which products run in a few neighbouring periods and orders those again, or only moves one lot. */
  protected draw(random: Random): Sequences | undefined {
    const sequences = [...this.sequences];
    const near = (period: number, reach: number): number =>
      clamp(period + random.integer(-reach, reach), 0, sequences.length - 1);
    const centre = random.below(sequences.length);
    if (random.chance(0.05)) {
      const order = [...sequences[centre]];
      order.splice(random.below(order.length), 0, ...order.splice(random.below(order.length), 1));
      sequences[centre] = order;
    } else {
      const changed: number[] = [];
      const toggle = (product: number, period: number): void => {
        const rest = sequences[period].filter((other) => other !== product);
        sequences[period] = rest.length < sequences[period].length ? rest : [...rest, product];
        changed.push(period);
      };
      do {
        const period = near(centre, 1);
        const shifts = random.chance(0.6);
        const product = shifts ? random.pick(this.sequences[period]) : random.below(this.terrain.plant.products.length);
        toggle(product, period);
        if (shifts) toggle(product, clamp(period + random.pick([-1, 1]), 0, sequences.length - 1));
      } while (random.chance(0.55));
      if (changed.some((period) => sequences[period].length === 0)) return undefined;
      const [first, last] = [
        Math.max(0, Math.min(...changed) - 2),
        Math.min(sequences.length - 1, Math.max(...changed) + 2),
      ];
      random.pick(this.terrain.sequencers).reorder(sequences, first, last);
    }
    return sequences;
  }

  /** The start has every product in every period. */
  protected moveTo(plan: PlantPlan | undefined): Sequences {
    const { plant, sequencers } = this.terrain;
    if (plan) return sequencesOf(plant, plan);
    const sequences: Sequences = plant.hours.map(() => range(plant.products.length));
    sequencers[0].reorder(sequences, 0, sequences.length - 1);
    return sequences;
  }

  protected setBounds(sequences: Sequences): number {
    const { plant, layout } = this.terrain;
    let changeoverCost = 0;
    sequences.forEach((sequence, period) => {
      const next = sequences.at(period + 1);
      changeoverCost += overChangeovers(this.terrain.changeoverCost, sequence, next);
      if (sequence === this.sequences[period] && next === this.sequences.at(period + 1)) return;
      const left = plant.hours[period] - overChangeovers(plant.changeoverHours, sequence, next);
      this.lp.setRowBounds(layout.capacityRow[period], left, left);
      plant.products.forEach(({ rate }, product) => {
        const most = sequence.includes(product) ? rate * plant.hours[period] : 0;
        this.lp.setColumnBounds(layout.made[period][product], 0, most);
      });
    });
    return changeoverCost;
  }

  protected keep(sequences: Sequences): void {
    this.sequences = sequences;
  }

  plan(): PlantPlan {
    return planOf(this.terrain.plant, this.sequences, this.terrain.layout, (column) => this.lp.value(column));
  }
}

export function plantLandscape(plant: Plant): Landscape<PlantPlan> {
  const terrain = once(() => terrainOf(plant));
  return {
    temperatures() {
      const scale =
        mean(
          terrain()
            .changeoverCost.flat()
            .filter((cost) => cost > 0),
        ) || 1;
      return { first: 0.15 * scale, last: 0.02 * scale };
    },
    enter: (plan) => new PlantWalker(terrain()).startedAt(plan),
  };
}
