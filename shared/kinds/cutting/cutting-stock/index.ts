// What other kinds may use of this one.

export { shopOf } from './shop.ts';
export { yardOf } from './yard.ts';
