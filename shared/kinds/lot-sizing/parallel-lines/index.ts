// What other kinds may use of this one.

export { instanceSchema, type LinesPlan, planSchema } from './schema.ts';
