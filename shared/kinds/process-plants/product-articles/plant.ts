import { unitsByPeriod } from '../../../planning/common-tables.ts';
import { range, zeros } from '../../../support/arrays.ts';
import { indexBy } from '../../../tables/schema.ts';
import type { PlantData } from './schema.ts';

export interface Product {
  product: number;
  name: string;
  hoursPerUnit: number;
  minimumLot: number;
  articles: number[];
  /** By period: the units that fit in the hours that are not blocked. */
  mostUnits: number[];
  /** Units in each frozen period. */
  frozen: number[];
}

export interface Article {
  name: string;
  product: number;
  margin: number;
  holdingCost: number;
  lostSaleCost: number;
  openingStock: number;
  openingBacklog: number;
  demand: number[];
}

/** The tables as arrays, with periods from 0. */
export interface Plant {
  periods: number;
  lotsPerPeriod: number;
  hours: number[];
  openingProduct: number;
  products: Product[];
  articles: Article[];
  /** By product before, then product after. */
  changeoverHours: number[][];
  changeoverCost: number[][];
}

export function plantOf(data: PlantData): Plant {
  const { periods, lotsPerPeriod } = data;
  const [productNamed, articleNamed] = [indexBy(data.products, 'product'), indexBy(data.articles, 'article')];
  const count = data.products.length;
  const hours = range(periods).map(() => data.hours);
  for (const row of data.availability) hours[row.period - 1] = row.hours;
  const [changeoverHours, changeoverCost] = [zeros(count, count), zeros(count, count)];
  for (const row of data.changeovers) {
    changeoverHours[productNamed(row.from)][productNamed(row.to)] = row.hours;
    changeoverCost[productNamed(row.from)][productNamed(row.to)] = row.cost;
  }
  const demand = zeros(data.articles.length, periods);
  for (const { article, period, quantity } of data.demand) demand[articleNamed(article)][period - 1] = quantity;
  const blocked = zeros(count, periods);
  for (const { product, period, share } of data.blocked) blocked[productNamed(product)][period - 1] = share;
  const frozen = unitsByPeriod(data.products, data.frozenPeriods, data.frozen);

  const articles = data.articles.map(({ article: name, product, openingStock, ...money }, article) => ({
    ...money,
    name,
    product: productNamed(product),
    openingStock: Math.max(0, openingStock),
    openingBacklog: Math.max(0, -openingStock),
    demand: demand[article],
  }));
  const products = data.products.map(({ product: name, hoursPerUnit, minimumLot }, product) => ({
    product,
    name,
    hoursPerUnit,
    minimumLot,
    articles: range(articles.length).filter((article) => articles[article].product === product),
    mostUnits: hours.map((available, period) => ((1 - blocked[product][period]) * available) / hoursPerUnit),
    frozen: frozen[product],
  }));
  const openingProduct = productNamed(data.openingProduct);
  return { periods, lotsPerPeriod, hours, openingProduct, products, articles, changeoverHours, changeoverCost };
}
