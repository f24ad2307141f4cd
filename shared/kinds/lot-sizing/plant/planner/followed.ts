import * as tolerance from '../../../../model/tolerances.ts';
import { type Plant, plantOf } from '../plant.ts';
import { type Schedule, scheduleOf } from '../schedule.ts';
import type { PlantData, PlantPlan } from '../schema.ts';
import { type Simulation, simulate } from '../simulate.ts';

/** A plant, a plan, and what happens when it is followed. */
export interface Followed extends Simulation {
  plant: Plant;
  schedule: Schedule;
  /** By product: fewer units than this are a solver's rounding. */
  noise: number[];
}

export function follow(data: PlantData, plan: PlantPlan): Followed {
  const plant = plantOf(data);
  const schedule = scheduleOf(plant, plan);
  const simulation = simulate(plant, schedule);
  const noise = simulation.products.map(({ arrived, used }, product) => {
    const { demand } = plant.products[product];
    const busiest = Math.max(...demand.map((units, period) => Math.max(units + used[period], arrived[period])));
    return tolerance.plan * busiest;
  });
  return { ...simulation, plant, schedule, noise };
}

export function aboveNoise(units: number, noise: number): number {
  return Math.abs(units) > noise ? units : 0;
}

/** A period from 0 as the planner knows it: by its first day, or else by its number. */
export function whenOf({ horizon }: Plant, period: number): string | number {
  return horizon.isDated ? horizon.dateOf(period) : period + 1;
}
