import highsPackage, { type Highs, type Model as HighsModel, type InitOptions } from 'highs';
import { addressSpaceLimit, tooLittleAddressSpace } from '../support/address-space.ts';
import { InputError } from '../support/errors.ts';
import type { Model } from './model.ts';

// The package declares CommonJS types for its ES module, which puts the loader one level too deep.
const instantiate = highsPackage as unknown as (options: InitOptions & { onAbort(): never }) => Promise<Highs>;

let loading: Promise<Highs> | undefined;
let loaded: Highs | undefined;

/** Loads the wasm module, once per thread. Solving is synchronous from then on. */
export async function loadHighs(): Promise<void> {
  // HiGHS must never write to stdout, which carries the JSON result.
  loading ??= instantiate({ print: () => {}, printErr: () => {}, onAbort });
  loaded = await loading;
}

/** The module aborts when an allocation fails. */
function onAbort(): never {
  discardHighs();
  if (addressSpaceLimit() < Infinity) throw tooLittleAddressSpace();
  throw new Error(
    'HiGHS gave up, most likely because the model does not fit in its 2 GiB of memory (less on a small worker); try another method or a smaller instance',
  );
}

/** After a trap the module's heap cannot be trusted: the next `loadHighs` starts a new one. */
export function discardHighs(): void {
  loading = undefined;
}

export function isHighsDiscarded(): boolean {
  return loading === undefined;
}

export function highs(): Highs {
  if (!loaded) throw new Error('await loadHighs() before using the solver');
  return loaded;
}

/** A copy of `model` in the wasm heap, which leaks unless it is disposed. */
export function passModel(model: Model, withNames = false): HighsModel {
  const size = { numCols: model.cost.length, numRows: model.rowLower.length };
  const native = highs().createModel();
  try {
    native.options.set('output_flag', false);
    native.passModel({
      ...size,
      offset: model.offset,
      colCost: model.cost,
      colLower: model.lower,
      colUpper: model.upper,
      rowLower: model.rowLower,
      rowUpper: model.rowUpper,
      matrix: { format: 'csr', ...size, ...model.rows },
      ...(model.integer.includes(1) && { integrality: new Int32Array(model.integer) }),
      ...(withNames && model.columnNames && { colNames: model.columnNames }),
      ...(withNames && model.rowNames && { rowNames: model.rowNames }),
    });
    return native;
  } catch (error) {
    native.dispose();
    throw error;
  }
}

/** The model as a file for other solvers. With `maximise` it is turned back to the user's own sense. */
export function writeModel(model: Model, format: 'mps' | 'lp', maximise = false): string | Uint8Array {
  if (model.implications?.length) {
    throw new InputError(
      'this model has a semi-continuous variable, an indicator or a set over variables without bounds, which has no linear form; bound them, or export its tables',
    );
  }
  const own = maximise ? { ...model, offset: -model.offset, cost: model.cost.map((cost) => -cost) } : model;
  const native = passModel(own, true);
  try {
    if (maximise) native.changeObjectiveSense(highs().constants.objectiveSense.maximize);
    return format === 'lp' ? native.exportModel('lp') : native.exportModel('mps');
  } finally {
    native.dispose();
  }
}
