import type { Field } from './fields.ts';
import type { Table } from './schema.ts';

/**
 * What planners and their systems call our columns, the likeliest first. A name that ends in ? counts only with a unit
 * that fits, as "rate (pcs/h)" does, and ? alone is a heading that is nothing but the unit, such as "units per hour".
 */
const columns: Record<string, string> = {
  product: `sku, product code, product id, product no, product number, item, item code, item id, item no, item number,
    article, article no, article number, parent, assembly, part no, part number, product name, item name, part, material`,
  component: 'ingredient, child, component code, component item, part, material, raw material',
  machine: 'line, resource, work center, work centre, machine id, machine name, production line, equipment',
  resource: 'work center, work centre, machine',
  line: 'machine',
  family: 'product family, product group',
  from: 'from product, from item, from sku, from family, previous, before, start, start time',
  to: 'to product, to item, to sku, to family, next, after, end, end time',
  period: 'due period, due date, due, delivery date, required date, due week, week, week no, month, day, bucket, date',
  periods: 'number of periods, horizon',
  quantity: `qty, order quantity, order qty, open quantity, open qty, demand, forecast, quantity per, qty per, units,
    pieces, pcs, amount, volume`,
  demand: 'quantity, qty, pieces, pcs, count, number, amount, needed, required, quantity needed, qty needed',
  order: 'order no, order number, order id, sales order, job, label, mark, part, piece, item',
  customer: 'customer name, client',
  openingStock: `on hand, stock on hand, qty on hand, quantity on hand, on hand qty, in stock, stock, inventory,
    initial stock, starting stock, start stock, current stock, opening inventory, initial inventory, starting inventory,
    beginning inventory, opening balance`,
  openingBacklog: 'backlog, initial backlog, backorders, past due',
  safetyStock: 'minimum stock, min stock, buffer stock, safety inventory',
  holdingCost: 'carrying cost, inventory cost, storage cost, stock cost, inventory holding cost, holding',
  backlogCost: 'backorder cost, late cost, lateness cost, late penalty, backlog penalty, shortage cost',
  setupCost: 'changeover cost, cost per setup',
  setupHours: 'setup time, changeover time, changeover hours, setup?, changeover?',
  unitCost: 'cost per unit, production cost, variable cost',
  purchaseCost: 'purchase price, buy price',
  wasteCost: 'disposal cost, scrap cost',
  cost: 'changeover cost, setup cost, price, unit price, unit cost',
  hours:
    'available hours, hours available, changeover hours, setup hours, changeover time, setup time, time, duration, capacity?, available?, changeover?, setup?, ?',
  overtimeHours: 'max overtime, overtime?',
  hoursPerUnit:
    'unit time?, cycle time?, run time?, processing time?, time?, rate?, run rate?, production rate?, speed?, output?, throughput?, ?',
  minimumLot:
    'min lot, min lot size, minimum lot size, min batch, minimum batch, min run, minimum run, moq, min qty, minimum quantity',
  lotMultiple: 'batch size, batch multiple, multiple',
  setUpFor: 'current product, current setup, initial setup',
  width: 'length, size, cut length, piece length, stock length, len',
  length: 'len',
  available: 'count, quantity, qty, on hand, in stock, pieces, pcs, number, quantity available, qty available',
  kerf: 'blade width, blade thickness, cut width',
  probability: 'prob, chance',
};

const tables: Record<string, string> = {
  products: 'items, skus, articles, item master',
  machines: 'lines, work centers, work centres',
  rates: 'routings, routing, production rates, run rates',
  changeovers: 'setups, changeover matrix, setup matrix',
  components: 'bom, boms, bill of materials, bills of materials, recipes',
  demand: 'orders, sales orders, customer orders, open orders, order book, forecast, forecasts',
  receipts: 'scheduled receipts, purchase orders, open purchase orders',
  orders: 'cut list, cutting list, pieces, parts, demand',
  stock: 'stocks, bars, boards, rolls, inventory',
};

const split = (lists: Record<string, string>, name: string): string[] =>
  Object.hasOwn(lists, name) ? lists[name].split(/,\s+/) : [];

export function otherNamesOf(
  column: string,
  { also = [], type, refers, numbered }: Field,
  { key }: Pick<Table, 'key'>,
): string[] {
  // Where the table may do without it, a heading such as "machine" is as likely to be a remark.
  const isLoose = column === 'resource' && refers && !key?.includes(column);
  const namesRows = numbered || (type === 'name' && !refers && key?.[0] === column);
  return [...also, ...(isLoose ? [] : split(columns, column)), ...(namesRows ? ['code', 'id', 'name'] : [])];
}

export function otherNamesOfTable(name: string, { also = [] }: Table): string[] {
  return [...also, ...split(tables, name)];
}
