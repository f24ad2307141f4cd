import type { Answers } from '../../../../planning/answers/answer-table.ts';
import type { PlantData, PlantPlan } from '../schema.ts';
import { follow } from './followed.ts';
import { orderTables } from './orders.ts';
import { balanceTable, buyTable, plantLoadTable } from './period-tables.ts';
import { scheduleTable } from './schedule-table.ts';
import { ShopFloor } from './shop-floor.ts';

export function answers(data: PlantData, plan: PlantPlan): Answers {
  const followed = follow(data, plan);
  const floor = new ShopFloor(followed);
  const buys = data.products.some(({ purchaseCost }) => purchaseCost !== undefined);
  return {
    ...orderTables(followed, floor),
    schedule: scheduleTable(followed, floor),
    ...(buys && { buy: buyTable(followed) }),
    balance: balanceTable(followed),
    load: plantLoadTable(followed),
  };
}
