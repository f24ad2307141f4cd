// What other kinds may use of this one.

export { byPeriod, byProduct } from './decompositions.ts';
export { evaluate } from './evaluate.ts';
export { capacitatedLots } from './kind.ts';
export { lotsLandscape } from './landscape.ts';
export { type Extension, plainModel, tightModel } from './models.ts';
export { pictures } from './pictures.ts';
export { instanceSchema, type LotsData, type LotsPlan, singleLevel } from './schema.ts';
export { type Shop, shopOf } from './shop.ts';
